// Numbers and lists as a person reads them. The playground imports this, so it imports nothing.

/** A computed number to four significant digits, or to the unit if it has more. */
export function rounded(number: number): string {
  return String(Math.abs(number) >= 1000 ? Math.round(number) : Number(number.toPrecision(4)));
}

export function percent(probability: number): string {
  return `${(100 * probability).toFixed(1)}%`;
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

export function join(items: readonly (string | number | boolean)[], word: "and" | "or"): string {
  const last = String(items[items.length - 1]);
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} ${word} ${last}` : last;
}
