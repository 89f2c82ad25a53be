import type { Value } from "../src/table/row-codec.ts";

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

/** A round number, short enough for an axis. */
export function brief(number: number): string {
  const compact = number.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 6 });
  return Math.abs(number) < 1e4 ? exact(number) : compact.replace(/^-/, "−");
}

export function percent(share: number): string {
  return `${Number((100 * share).toFixed(1))}%`;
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
