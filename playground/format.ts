import type { Prediction } from "../src/index.ts";
import type { Value } from "../src/table/row-codec.ts";

const NUMBERS = ["No", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"];
const NUMERAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A user's value, exactly. */
export function exact(value: Value): string {
  if (typeof value !== "number") return value === null ? "missing" : String(value);
  const isPlain = Math.abs(value) >= 1000 && Math.abs(value) < 1e15;
  return (isPlain ? value.toLocaleString("en", { maximumFractionDigits: 20 }) : String(value)).replace(
    /^-/,
    "−",
  );
}

/** A computed number to three significant digits, or to the unit if it has more. */
export function round(number: number): number {
  return Math.abs(number) >= 100 && Math.abs(number) < 1e15
    ? Math.round(number)
    : Number(number.toPrecision(3));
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

/** Only a certainty reads as 0% or 100%. */
export function percent(share: number): string {
  const shown = Number((100 * share).toFixed(1));
  if (shown === 0 && share > 0) return "<0.1%";
  return shown === 100 && share < 1 ? ">99.9%" : `${shown}%`;
}

export function fromTo([low, high]: readonly number[], format: (end: number) => string): string {
  return `${format(low)} to ${format(high)}`;
}

/** A range whose ends may be open. */
export function spanWords(low: number | null, high: number | null): string {
  if (low === null) return high === null ? "any value" : `${exact(high)} or less`;
  if (high === null) return `${exact(low)} or more`;
  return low === high ? `exactly ${exact(low)}` : fromTo([low, high], exact);
}

/** The class, or the value. */
export function said(prediction: Prediction): string {
  return prediction.class ?? rounded(prediction.value);
}

/** A count that opens a sentence. */
export function inWords(amount: number, one: string, many: string): string {
  return `${NUMBERS[amount] ?? amount} ${amount === 1 ? one : many}`;
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${exact(amount)} ${amount === 1 ? one : many}`;
}

/** What was typed: missing, a number, or else the text itself, for the service to say what is wrong with it. */
export function typed(text: string): number | string | null {
  const numeral = text.trim().replace(/^−/, "-");
  if (numeral === "") return null;
  return NUMERAL.test(numeral) && Number.isFinite(Number(numeral)) ? Number(numeral) : text;
}

/** Drops the error that arithmetic leaves in a short decimal. */
export function tidy(number: number): number {
  return Number(number.toPrecision(12));
}
