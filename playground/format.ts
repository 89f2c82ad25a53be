import type { Prediction } from "../src/index.ts";
import type { Value } from "../src/table/row-codec.ts";

const NUMBERS = ["No", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"];
const MOST_EXTRA_DIGITS = 9;
const SHORT_HASH = 12;

/** A user's value, exactly. */
export function exact(value: Value): string {
  if (typeof value !== "number") return value === null ? "missing" : String(value);
  const isPlain = Math.abs(value) >= 1000 && Math.abs(value) < 1e15;
  return (isPlain ? value.toLocaleString("en", { maximumFractionDigits: 20 }) : String(value)).replace(
    /^-/,
    "−",
  );
}

/** A computed number to three significant digits, or to the unit if it has more. `extra` digits go beyond that. */
export function round(number: number, extra = 0): number {
  const digits = 3 + extra;
  return Math.abs(number) >= 10 ** (digits - 1) && Math.abs(number) < 1e15
    ? Math.round(number)
    : Number(number.toPrecision(digits));
}

export function rounded(number: number): string {
  return exact(round(number));
}

export function signed(number: number): string {
  return `${number > 0 ? "+" : ""}${rounded(number)}`;
}

/** A round number, short enough for an axis. */
export function brief(number: number): string {
  const compact = number.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 6 });
  return Math.abs(number) < 1e4 ? exact(number) : compact.replace(/^-/, "−");
}

export function percent(share: number): string {
  return percentTo(0, share);
}

/** Only a certainty reads as 0% or 100%. */
function percentTo(extra: number, share: number): string {
  const [shown, least] = [Number((100 * share).toFixed(1 + extra)), tidy(0.1 ** (1 + extra))];
  if (shown === 0 && share > 0) return `<${least}%`;
  return shown === 100 && share < 1 ? `>${tidy(100 - least)}%` : `${shown}%`;
}

export type Format = (number: number) => string;

/**
 * As `rounded` or `percent`, with as many more digits as it takes for `one` to read unlike each of `others` that it is
 * not. `bounds`, which the reader typed, keep all of theirs, so that no number is rounded across one.
 */
export function apart(
  kind: "value" | "share",
  one: number,
  others: readonly number[],
  bounds: readonly number[] = [],
): Format {
  const formatWith = (extra: number): Format =>
    kind === "share" ? (share) => percentTo(extra, share) : (value) => exact(round(value, extra));
  const isEnough = (format: Format): boolean =>
    [...others, ...bounds].every((other) => tidy(other) === tidy(one) || format(other) !== format(one)) &&
    bounds.every((bound) => format(bound) === formatWith(MOST_EXTRA_DIGITS)(bound));
  let extra = 0;
  while (extra < MOST_EXTRA_DIGITS && !isEnough(formatWith(extra))) extra++;
  return formatWith(extra);
}

export function fromTo([low, high]: readonly number[], format: Format): string {
  return `${format(low)} to ${format(high)}`;
}

/** An interval whose ends differ reads so. */
export function intervalWords([low, high]: readonly number[], kind: "value" | "share" = "value"): string {
  return fromTo([low, high], apart(kind, low, [high]));
}

/** A range whose ends may be open. */
export function spanWords(low: number | null, high: number | null): string {
  if (low === null) return high === null ? "any value" : `${exact(high)} or less`;
  if (high === null) return `${exact(low)} or more`;
  return low === high ? `exactly ${exact(low)}` : fromTo([low, high], exact);
}

/** The class, or the value. */
export function said(prediction: Prediction, format = rounded): string {
  return prediction.class ?? format(prediction.value);
}

/** A count that opens a sentence. */
export function inWords(amount: number, one: string, many: string): string {
  return `${NUMBERS[amount] ?? amount} ${amount === 1 ? one : many}`;
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${exact(amount)} ${amount === 1 ? one : many}`;
}

export function shortVersion(version: string): string {
  return version.slice(0, SHORT_HASH);
}

/** Drops the error that arithmetic leaves in a short decimal. */
export function tidy(number: number): number {
  return Number(number.toPrecision(12));
}
