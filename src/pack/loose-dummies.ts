// One-hot columns that reach the bundle as features of their own let a plan set two of them, or none.
import { list, quote } from "../core/errors.ts";
import { isBinary, numberReader } from "../table/numbers.ts";
import type { Slot, Warn } from "./slot.ts";

interface Flag {
  name: string;
  read: (row: number) => number;
}

/** Flags that are never set together in this many rows are taken to exclude each other. */
const ROWS_CHECKED = 5000;

/** Points out columns of ones and zeros that share the start of a name, and are never set together. */
export function warnOfLooseDummies(slots: readonly Slot[], rowCount: number, warn: Warn): void {
  const rows = Array.from({ length: Math.min(rowCount, ROWS_CHECKED) }, (_, row) => row);
  const grouped = new Set<Flag>();
  const stems: string[] = [];
  for (const [stem, flags] of byStem(slots)) {
    if (flags.length < 2 || flags.some((flag) => grouped.has(flag))) continue;
    if (rows.some((row) => flags.filter(({ read }) => read(row) === 1).length > 1)) continue;
    for (const flag of flags) grouped.add(flag);
    stems.push(stem);
  }
  if (stems.length === 0) return;
  const [first] = grouped;
  warn(
    `Columns such as ${quote(first.name)} look like the one-hot form of ${list(stems)}. If they are, add ` +
      `{ "name": ${quote(stems[0])}, "type": "category" } to features for each, so that no plan sets two at once.`,
  );
}

/** The flags whose names go on from each stem with `_`. Larger groups come first, and then longer stems. */
function byStem(slots: readonly Slot[]): [string, Flag[]][] {
  const groups = new Map<string, Flag[]>();
  for (const { name, data } of slots) {
    if (!data || !name.includes("_") || !isBinary(data.column)) continue;
    const flag = { name, read: numberReader(data.table, data.column) };
    for (const { index } of name.matchAll(/(?<=[^_])_/g)) {
      const stem = name.slice(0, index);
      if (!groups.get(stem)?.push(flag)) groups.set(stem, [flag]);
    }
  }
  return [...groups].sort(([a, first], [b, second]) => second.length - first.length || b.length - a.length);
}
