// Trees can be given an infinite amount, as a ratio to 0 makes. JSON has no such number, so requests write "inf".

/** The entry of a row that stands for it. Every library sends this down a tree as it does infinity. */
const INFINITE = Number.MAX_VALUE;

const SPELLING = /^([+-]?)(inf|infinity|∞)$/i;

/** The entry for a value, if that is a way to write infinity. */
export function infiniteEntry(value: unknown): number | undefined {
  const sign = SPELLING.exec(String(value))?.[1];
  return sign === undefined ? undefined : sign === "-" ? -INFINITE : INFINITE;
}

export function isInfinite(entry: number): boolean {
  return Math.abs(entry) === INFINITE;
}

export function spellInfinite(entry: number): string {
  return entry > 0 ? "inf" : "-inf";
}
