import type { Value } from "../../../../table/row-codec.ts";
import type { RecourseAnswer } from "../../answer.ts";
import { type Summary, Tally } from "./tally.ts";

export interface Audit {
  overall: Summary;
  /** The column that the rows were grouped by, and a summary for each of its values. */
  by?: string;
  groups?: (Summary & { group: Value })[];
}

export interface Grouping {
  name: string;
  of(row: number): Value;
}

/** Sums up the answers for a table's rows, overall and by group. */
export class Auditor {
  readonly #grouping?: Grouping;
  readonly #overall = new Tally();
  readonly #groups = new Map<Value, Tally>();

  constructor(grouping?: Grouping) {
    this.#grouping = grouping;
  }

  add(row: number, answer: RecourseAnswer | undefined): void {
    this.#overall.add(answer);
    if (!this.#grouping) return;
    const group = this.#grouping.of(row);
    const tally = this.#groups.get(group) ?? new Tally();
    this.#groups.set(group, tally);
    tally.add(answer);
  }

  audit(): Audit {
    const overall = this.#overall.summary();
    if (!this.#grouping) return { overall };
    const groups = Array.from(this.#groups, ([group, tally]) => ({ group, ...tally.summary() }));
    return { overall, by: this.#grouping.name, groups: groups.sort((a, b) => compare(a.group, b.group)) };
  }
}

/** Numbers first, by size, then text as an index would have it, and missing last. */
function compare(a: Value, b: Value): number {
  const kind = (value: Value): number => (value === null ? 2 : Number.isFinite(Number(value)) ? 0 : 1);
  if (kind(a) !== kind(b)) return kind(a) - kind(b);
  return kind(a) === 0 ? Number(a) - Number(b) : String(a).localeCompare(String(b), "en", { numeric: true });
}
