import type { VNode } from "preact";
import type { PopulationTarget } from "../../../src/capabilities/population/request.ts";
import { meanOf } from "../../../src/core/vectors.ts";
import type { PopulationAnswer } from "../../../src/index.ts";
import { at, between, Chart, scaleOver, TICKS, ticksOf } from "../../components/chart.tsx";
import { Headline } from "../../components/headline.tsx";
import { Verdict } from "../../components/verdict.tsx";
import { apart, count, exact, type Format, percent, rounded } from "../../format.ts";

const BINS = 20;
/** A value on an edge, such as a cutoff, belongs to the bin above it, whatever the rounding. */
const EDGE_ERROR = 1e-9;
/** A search never lands on a shifted mean exactly. It has reached it within this share of the shift. */
const NEAR = 0.05;
const SIDES = ["before", "after"] as const;

export interface Planned {
  target: PopulationTarget;
  answer: PopulationAnswer;
}

/** Tells one output from another. */
export function outputFormat(target: PopulationTarget, one: number, ...others: number[]): Format {
  return apart(target.class === undefined ? "value" : "share", one, others);
}

export function Overview({ target, answer, note }: Planned & { note?: string }): VNode {
  const { plans, rows, rate, outputs, costs } = answer;
  const [before, after] = SIDES.map((side) => (rate ? rate[side] : meanOf(outputs[side])));
  const wanted = target.rate ?? meanOf(outputs.target);
  const format = rate ? apart("share", after, [before, wanted]) : outputFormat(target, after, before, wanted);
  const isMet = rate
    ? after >= wanted - EDGE_ERROR
    : Math.abs(after - wanted) <= NEAR * Math.abs(wanted - before);
  const cost =
    plans.length > 0 && `A plan costs ${rounded(meanOf(plans.map(({ row }) => costs[row])))} on average.`;
  const shortfall = rate
    ? "No more plans were found within the rules and caps."
    : "The rules and caps may be in the way, or the cost: under Search, put the target first.";
  const title = rate
    ? ["Share not reached.", "Share reached."]
    : ["Shift not reached.", `Shift reached, to within ${percent(NEAR)}.`];
  return (
    <div class="card hero">
      <Headline
        lead={`${exact(plans.length)} of ${count(rows.length, "person", "people")} ${plans.length === 1 ? "changes" : "change"}.`}
      >
        {rate ? "Approvals go" : "The mean goes"} from <bdi class="before">{format(before)}</bdi> to{" "}
        <bdi class={isMet ? "after" : "short"}>{format(after)}</bdi>.
      </Headline>
      <Histogram target={target} answer={answer} />
      <Verdict tone={isMet ? "good" : "doubt"} title={title[Number(isMet)]}>
        {!rate && `The target's mean is ${format(wanted)}. `}
        {isMet ? "The model has scored every changed row again." : shortfall} {cost} {note}
      </Verdict>
    </div>
  );
}

function Histogram({ target, answer: { outputs } }: Planned): VNode {
  const isShare = target.class !== undefined;
  const cutoffs = target.rate === undefined ? [] : [target.cutoff ?? 0.5];
  const across = scaleOver(isShare ? [0, 1] : [...outputs.before, ...outputs.after, ...cutoffs]).nice(BINS);
  const binCount = Math.max(1, across.ticks(BINS).length - 1);
  const bins = Array.from({ length: binCount }, () => ({ before: 0, after: 0 }));
  for (const side of SIDES) {
    for (const output of outputs[side])
      bins[Math.min(binCount - 1, Math.floor((binCount * across(output)) / 100 + EDGE_ERROR))][side]++;
  }
  const up = scaleOver([0, TICKS, ...bins.flatMap(({ before, after }) => [before, after])]).nice(TICKS);
  const title = isShare ? `Probability of ${target.class}` : "Predicted value";
  return (
    <Chart
      summary={`${title}: how many people have each, before and after their changes`}
      across={{ title, ticks: ticksOf(across, isShare ? percent : undefined) }}
      up={{ title: "People", ticks: ticksOf(up) }}
      legend={[
        ["before", "Before"],
        ["after", "After"],
      ]}
    >
      {cutoffs.map((cutoff) => (
        <div key="cutoff" class="cutoff" style={at(across(cutoff))}>
          <span>Approved</span>
        </div>
      ))}
      {bins.map((bin, place) => (
        <div
          key={place}
          class="bin"
          title={`${bin.before} before, ${bin.after} after`}
          style={between((100 * place) / binCount, (100 * (place + 1)) / binCount)}
        >
          {SIDES.map((side) => (
            <span key={side} class={side} style={{ height: `${up(bin[side])}%` }} />
          ))}
        </div>
      ))}
    </Chart>
  );
}
