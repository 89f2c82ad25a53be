// Charts are laid out in percentages of their box, so that their text keeps its size at any width.
import { type ScaleLinear, scaleLinear } from "d3-scale";
import type { ComponentChildren, CSSProperties, VNode } from "preact";

import { brief } from "../format.ts";

/** About how many an axis has. */
export const TICKS = 4;

export type Scale = ScaleLinear<number, number>;
/** For each key, its classes in the style sheet and its words. */
export type Legend = readonly (readonly [series: string, label: string])[];
export type Tick = [at: number, label: string];

/** A scale from 0 to 100 that holds these values, with some width even if they are all the same. */
export function scaleOver(values: readonly number[], margin = 0): Scale {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const room = high > low ? margin * (high - low) : Math.abs(low) / 2 || 1;
  return scaleLinear([low - room, high + room], [0, 100]).clamp(true);
}

export function ticksOf(scale: Scale, format = brief): Tick[] {
  return scale.ticks(TICKS).map((tick) => [scale(tick), format(tick)]);
}

/** Places an element across its box. The style sheet reads `--at`, to keep a label inside near either end. */
export function at(place: number): CSSProperties {
  return { "--at": place };
}

export function between(one: number, other: number): CSSProperties {
  return { left: `${Math.min(one, other)}%`, width: `${Math.abs(one - other)}%` };
}

interface Props {
  /** What the chart shows, for someone who cannot see it. */
  summary: string;
  across: { title: string; ticks: readonly Tick[] };
  up: { title: string; ticks: readonly Tick[] };
  legend: Legend;
  children: ComponentChildren;
}

export function Chart({ summary, across, up, legend, children }: Props): VNode {
  return (
    <div class="chart" role="img" aria-label={summary}>
      <div class="chart-head">
        <span>{up.title}</span>
        <div>
          {legend.map(([series, label]) => (
            <span key={series} class={`key ${series}`}>
              {label}
            </span>
          ))}
        </div>
      </div>
      <div class="plot">
        {up.ticks.map(([place, label]) => (
          <div key={place} class="rule" style={{ bottom: `${place}%` }}>
            <span>{label}</span>
          </div>
        ))}
        {children}
      </div>
      <div class="axis" style={{ "--ticks": across.ticks.length }}>
        {across.ticks.map(([place, label]) => (
          <span key={place} style={at(place)}>
            {label}
          </span>
        ))}
      </div>
      <p>{across.title}</p>
    </div>
  );
}
