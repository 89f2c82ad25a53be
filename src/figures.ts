// Numbers as a person reads them.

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
