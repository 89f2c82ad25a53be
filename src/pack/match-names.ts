// Pairs a model's named inputs with the user's columns, by the strongest evidence first: the same name, a one-hot
// column of a known category, a name with its signs rewritten, and last a one-hot column of an unseen category.
// A column goes whole to one input at most.
import { quote } from "../core/errors.ts";
import { findColumns, matchNames, matchRewritten } from "../table/matching.ts";
import { fold } from "../table/spelling.ts";
import type { Table } from "../table/table.ts";
import { declaredKind } from "./features-file.ts";
import { likelyDummy, provenDummies, readAsDummies } from "./one-hot.ts";
import type { Origin, Slot, Use, Warn } from "./slot.ts";

type Matches = Map<Use, { origin: Origin; level?: string }>;

export function slotsByName(
  uses: readonly Use[],
  origins: readonly Origin[],
  table: Table | undefined,
  warn: Warn,
): Slot[] {
  const matches = sameNames(uses, origins, table);
  const unmatched = (): Use[] => uses.filter((use) => !matches.has(use));
  const claimed = (): Set<Origin> => new Set(Array.from(matches.values(), ({ origin }) => origin));

  // Beside an input Pay, Pay_1 is more often a column that the table lacks than a test for Pay = 1.
  const whole = claimed();
  const encodable = origins.filter(
    (origin) => !whole.has(origin) || declaredKind(origin.declared) === "category",
  );
  const readings = readAsDummies(unmatched(), encodable);
  for (const [use, dummy] of provenDummies(readings)) matches.set(use, dummy);

  const encoded = claimed();
  const spare = origins.filter((origin) => !encoded.has(origin));
  for (const [use, match] of rewrittenNames(unmatched(), spare, warn)) matches.set(use, match);

  for (const use of unmatched()) {
    const dummy = likelyDummy(readings.get(use) ?? [], encoded);
    if (dummy) matches.set(use, dummy);
  }
  return toSlots(uses, matches);
}

function sameNames(uses: readonly Use[], origins: readonly Origin[], table: Table | undefined): Matches {
  const names = uses.map(({ name }) => name);
  const byColumn = new Map(origins.flatMap((origin) => (origin.data ? [[origin.data.column, origin]] : [])));
  const found = table
    ? findColumns(table, names).map((column) => column && byColumn.get(column))
    : matchNames(
        names,
        origins.map(({ name }) => name),
      ).map(([place]) => origins[place]);
  return new Map(found.flatMap((origin, at) => (origin ? [[uses[at], { origin }]] : [])));
}

function rewrittenNames(uses: readonly Use[], origins: readonly Origin[], warn: Warn): Matches {
  const places = matchRewritten(
    uses.map(({ name }) => name),
    origins.map(({ name }) => name),
  );
  const matches: Matches = new Map(
    places.flatMap((place, at) => (place === undefined ? [] : [[uses[at], { origin: origins[place] }]])),
  );
  const [first] = matches;
  if (first) {
    const others = matches.size > 1 ? `, and ${matches.size - 1} more likewise` : "";
    warn(`The model's ${quote(first[0].name)} was taken to be ${quote(first[1].origin.name)}${others}.`);
  }
  return matches;
}

function toSlots(uses: readonly Use[], matches: Matches): Slot[] {
  const slots = new Map<Origin, Slot>();
  for (const use of uses) {
    const { origin, level } = matches.get(use) ?? { origin: { name: use.name } };
    const slot = slots.get(origin) ?? { ...origin, name: nameOf(origin, use, level), uses: [] };
    slot.uses.push({ ...use, level });
    slots.set(origin, slot);
  }
  return [...slots.values()];
}

/**
 * The features file's spelling comes first. The model's letter case comes before the table's, so that how a
 * table was saved does not change the names in requests.
 */
function nameOf({ name, declared }: Origin, use: Use, level: string | undefined): string {
  const own = (level === undefined ? use.name : use.name.slice(0, name.length)).trim();
  return !declared && fold(own) === fold(name) ? own : name;
}
