import type { VNode } from "preact";
import type { Feature } from "../../../src/index.ts";
import type { Estimate } from "../../../src/outcome/answer.ts";
import { at, Chart, scaleOver, TICKS, type Tick, ticksOf } from "../../components/chart.tsx";
import { exact, rounded } from "../../format.ts";

export interface Study {
  treatment: Feature;
  outcome: string;
  /** The estimate at the treatment that the person had, which is their actual outcome. */
  own: Estimate;
  estimates: readonly Estimate[];
}

/** The outcome over treatments: a curve in a band for a dose, and points with whiskers for categories. */
export function Curve({ treatment, outcome, own, estimates }: Study): VNode {
  const isDose = treatment.type !== "category";
  const position = (estimate: Estimate): number =>
    isDose ? Number(estimate.treatment) : estimates.indexOf(estimate);
  const across = scaleOver(isDose ? estimates.map(position) : [-0.5, estimates.length - 0.5]);
  const up = scaleOver(
    estimates.flatMap(({ interval }) => interval),
    0.1,
  ).nice(TICKS);
  const x = (estimate: Estimate): number => across(position(estimate));
  const y = (value: number): number => 100 - up(value);
  const ticks = isDose
    ? ticksOf(across)
    : estimates.map((estimate): Tick => [x(estimate), exact(estimate.treatment)]);
  const trace = (read: (estimate: Estimate) => number): string[] =>
    estimates.map((estimate) => `${x(estimate)},${y(read(estimate))}`);
  const band = [...trace(({ interval }) => interval[0]), ...trace(({ interval }) => interval[1]).reverse()];
  return (
    <Chart
      summary={`${outcome} by ${treatment.name}, as in the table below`}
      across={{ title: treatment.name, ticks }}
      up={{ title: outcome, ticks: ticksOf(up) }}
      legend={[
        ["before", "Actual"],
        ["after", "Estimate"],
        ["band", "90% interval"],
      ]}
    >
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
        <path class="level" d={`M0,${y(own.value)}H100`} />
        {isDose && <path class="band" d={`M${band.join(" ")}Z`} />}
        {(isDose || estimates.length === 2) && (
          <path class="curve" d={`M${trace(({ value }) => value).join(" ")}`} />
        )}
      </svg>
      {(isDose ? [own] : estimates).map((estimate, place) => {
        const [low, high] = estimate.interval.map(up);
        return (
          <div key={place} class="point" style={at(x(estimate))}>
            <span class="whisker" style={{ bottom: `${low}%`, height: `${high - low}%` }} />
            <span
              class={estimate === own ? "dot before" : "dot after"}
              style={{ top: `${y(estimate.value)}%` }}
            >
              <b>{rounded(estimate.value)}</b>
            </span>
          </div>
        );
      })}
    </Chart>
  );
}
