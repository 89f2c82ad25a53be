// A model says something of any number, however unlike its table's. Such a number is often a code, or in other units.
import type { Bundle } from "../bundle/bundle.ts";
import { quote } from "../core/errors.ts";
import { type Feature, isAbsent } from "../table/feature.ts";
import { count } from "./format.ts";
import { complain } from "./terminal.ts";

interface Watched {
  feature: Feature;
  place: number;
  least: number;
  most: number;
  rows: number;
  first?: { value: number; line?: number };
}

/** Counts the values that lie farther outside a feature's range than that is wide, or under 0 where none of it is. */
export class FarValues {
  readonly #watched: Watched[];

  constructor({ features, rows, model }: Bundle) {
    // A range that was declared for plans may be narrower than the table's, which the kept rows show.
    this.#watched = (model ? features : []).flatMap((feature, place) => {
      if (feature.type === "category" || feature.min === undefined || feature.max === undefined) return [];
      let { min, max } = feature;
      for (let at = place; rows && at < rows.entries.length; at += features.length) {
        const entry = rows.entries[at];
        if (!isAbsent(feature, entry)) [min, max] = [Math.min(min, entry), Math.max(max, entry)];
      }
      const least = Math.max(2 * min - max, min < 0 ? -Infinity : 0);
      return min < max ? { feature, place, least, most: 2 * max - min, rows: 0 } : [];
    });
  }

  /** Takes an instance by names or in order, and the line that it has in a table. */
  add(instance: unknown, line?: number): void {
    for (const watched of this.#watched) {
      const { feature, place, least, most } = watched;
      const value: unknown = Object(instance)[Array.isArray(instance) ? place : feature.name];
      if (typeof value !== "number" || (value >= least && value <= most) || isAbsent(feature, value))
        continue;
      watched.rows++;
      watched.first ??= { value, line };
    }
  }

  warn(): void {
    for (const { feature, rows, first } of this.#watched) {
      if (!first) continue;
      const where = first.line === undefined ? "" : ` on line ${first.line}`;
      const others = rows > 1 ? `, as it is in ${count(rows - 1, "other row")}` : "";
      const found = `${quote(feature.name)} is ${first.value}${where}, far outside the packed table's range${others}.`;
      complain("warning", `${found} Check its units, or whether it is a code.`);
    }
  }
}
