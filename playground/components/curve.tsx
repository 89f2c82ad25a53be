import type { VNode } from "preact";
import type { Feature } from "../../src/index.ts";
import type { Value } from "../../src/table/row-codec.ts";
import { apart, exact, percent } from "../format.ts";
import { at, Chart, type Legend, scaleOver, TICKS, type Tick, ticksOf } from "./chart.tsx";

/** Of more categories than this, only the marked one has its number beside it. */
const MOST_LABELLED = 5;

type Interval = readonly [low: number, high: number];

export interface Point {
  at: Value;
  value: number;
  interval: Interval;
  /** A wider interval, drawn paler. */
  outer?: Interval;
}

interface Props {
  feature: Feature;
  /** What is estimated, and whether that is a share. */
  title: string;
  isShare?: boolean;
  /** In ascending order, for a number. */
  points: readonly Point[];
  /** The one of them that is the person's own. */
  own?: Point;
  /** Where to draw a dashed line. */
  level?: number;
  legend: Legend;
}

/** An estimate along a feature: a curve in a band for a number, and points with whiskers for categories. */
export function Curve({ feature, title, isShare, points, own, level, legend }: Props): VNode {
  const isLine = feature.type !== "category";
  const position = (point: Point): number => (isLine ? Number(point.at) : points.indexOf(point));
  const across = scaleOver(isLine ? points.map(position) : [-0.5, points.length - 0.5]);
  const ends = points.flatMap(({ interval, outer = interval }) => outer);
  const up = isShare ? scaleOver([0, 1]) : scaleOver(ends, 0.1).nice(TICKS);
  const labelled = isLine ? [] : points.map(({ value }) => value);
  const format = apart(isShare ? "share" : "value", (own ?? points[0]).value, labelled);
  const x = (point: Point): number => across(position(point));
  const y = (value: number): number => 100 - up(value);
  const trace = (read: (point: Point) => number): string[] =>
    points.map((point) => `${x(point)},${y(read(point))}`);
  const band = (read: (point: Point) => Interval): string =>
    `M${[...trace((point) => read(point)[0]), ...trace((point) => read(point)[1]).reverse()].join(" ")}Z`;
  const whisker = ([low, high]: Interval, kind: string): VNode => (
    <span class={kind} style={{ bottom: `${up(low)}%`, height: `${up(high) - up(low)}%` }} />
  );
  return (
    <Chart
      summary={`${title} by ${feature.name}, as in the table below`}
      across={{
        title: feature.name,
        ticks: isLine ? ticksOf(across) : points.map((point): Tick => [x(point), exact(point.at)]),
      }}
      up={{ title, ticks: ticksOf(up, isShare ? percent : undefined) }}
      legend={legend}
    >
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
        {isLine && points[0].outer && <path class="band outer" d={band(({ outer = [0, 0] }) => outer)} />}
        {isLine && <path class="band" d={band(({ interval }) => interval)} />}
        {level !== undefined && <path class="level" d={`M0,${y(level)}H100`} />}
        {(isLine || points.length === 2) && (
          <path class="curve" d={`M${trace(({ value }) => value).join(" ")}`} />
        )}
      </svg>
      {points
        .filter((point) => !isLine || point === own)
        .map((point, place) => (
          <div key={place} class="point" style={at(x(point))}>
            {!isLine && point.outer && whisker(point.outer, "whisker outer")}
            {!isLine && whisker(point.interval, "whisker")}
            <span class={point === own ? "dot before" : "dot after"} style={{ top: `${y(point.value)}%` }}>
              {(point === own || points.length <= MOST_LABELLED) && <b>{format(point.value)}</b>}
            </span>
          </div>
        ))}
    </Chart>
  );
}
