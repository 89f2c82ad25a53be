// Plots as inline SVG, so that the report needs no script. A series takes its look from the class of its name.
import { type ScaleLinear, scaleLinear } from "d3-scale";
import { line } from "d3-shape";
import { html } from "hono/html";
import type { Markup } from "./markup.ts";

export type Point = [x: number, y: number];
export type Range = [low: number, high: number];

export interface Series {
  name: string;
  points: Point[];
}

export interface Axis {
  range: Range;
  format?: string;
}

export interface Plot {
  title: string;
  size: [width: number, height: number];
  x: Axis & { label: string };
  y: Axis;
  series: Series[];
  /** A line across the plot, at this place on the x axis. */
  mark?: { x: number; label: string };
}

type Scale = ScaleLinear<number, number>;

const MARGIN = { top: 12, right: 16, bottom: 42, left: 54 };
const TICK_SPACING = { x: 75, y: 50 };

export function plot({ title, size: [width, height], x, y, series, mark }: Plot): Markup {
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const rules = Math.round((bottom - top) / TICK_SPACING.y);
  const across = scaleLinear(widened(x.range), [left, right]);
  const up = scaleLinear(widened(y.range), [bottom, top]).nice(rules);
  const path = line<Point>(
    ([at]) => across(at),
    ([, at]) => up(at),
  ).digits(1);
  const grid = ticks(up, rules, y.format).map(
    ([at, text]) =>
      html`<path class="grid" d="M${left},${at}H${right}"/><text x="${left - 8}" y="${at + 4}" text-anchor="end">${text}</text>`,
  );
  const scale = ticks(across, (right - left) / TICK_SPACING.x, x.format).map(
    ([at, text]) => html`<text x="${at}" y="${bottom + 18}" text-anchor="middle">${text}</text>`,
  );
  const marked = mark && Math.round(across(mark.x));
  return html`<figure><figcaption>${title}</figcaption>
<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${title}">${grid}${scale}
<text x="${(left + right) / 2}" y="${height - 4}" text-anchor="middle">${x.label}</text>
${marked && html`<path class="mark" d="M${marked},${top}V${bottom}"/><text x="${marked - 6}" y="${top + 12}" text-anchor="end">${mark.label}</text>`}
${series.map(({ name, points }) => html`<path class="series ${name}" d="${path(points)}"/>`)}
</svg></figure>`;
}

/** A range with some width, even if its values are all the same. */
export function widened([low, high]: Range): Range {
  const room = Math.max(Math.abs(low), Math.abs(high)) * 1e-9;
  if (high - low > room) return [low, high];
  return low === 0 ? [0, 1] : [low - Math.abs(low) / 2, high + Math.abs(high) / 2];
}

export function rangeOf(values: readonly number[]): Range {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function ticks(scale: Scale, count: number, format?: string): [at: number, text: string][] {
  const text = format === undefined ? amountFormat(scale, count) : scale.tickFormat(count, format);
  return scale.ticks(count).map((tick) => [Math.round(scale(tick)), text(tick)]);
}

/** Short labels at any magnitude: 2e-5, 0.25, 1,500 or 300k. */
function amountFormat(scale: Scale, count: number): (tick: number) => string {
  const largest = Math.max(...scale.domain().map(Math.abs));
  const usual = scale.tickFormat(count, largest >= 1e5 ? "~s" : ",~f");
  return (tick) => {
    if (tick === 0) return "0";
    return largest < 1e-3 ? tick.toExponential() : usual(tick);
  };
}
