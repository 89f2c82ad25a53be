// Finds what a person means by a name or a category: the same spelling first, and failing that a looser one.
import { ElsewiseError, list, quote, suggest } from "../core/errors.ts";
import type { Column } from "./column.ts";
import type { Category } from "./feature.ts";
import { readCell } from "./numeral.ts";
import { fold, foldName, truthOf } from "./spelling.ts";
import type { Table } from "./table.ts";

type Key = (text: string) => string | number | undefined;

const NAME_KEYS: Key[] = [(name) => name, fold, foldName];

const CATEGORY_KEYS: Key[] = [
  (text) => text,
  foldName,
  (text) => {
    const amount = truthOf(text) ?? readCell(text).amount;
    return Number.isNaN(amount) ? undefined : amount;
  },
];

/** The places of the texts that have each key. */
function indexBy(texts: readonly string[], key: Key): Map<ReturnType<Key>, number[]> {
  const index = new Map<ReturnType<Key>, number[]>();
  texts.forEach((text, place) => {
    const value = key(text);
    if (value !== undefined && !index.get(value)?.push(place)) index.set(value, [place]);
  });
  return index;
}

/** A function that gives the places in `known` that match a text under the strictest key that any does. */
function matcher(known: readonly string[], keys: readonly Key[]): (text: string) => readonly number[] {
  const indexes = keys.map((key) => indexBy(known, key));
  return (text) => {
    for (const [at, key] of keys.entries()) {
      const places = indexes[at].get(key(text));
      if (places) return places;
    }
    return [];
  };
}

/** A function that gives a category's place in the list. It takes 2.0 for 2, and yes for True. */
export function categoryFinder(categories: readonly Category[]): (category: Category) => number | undefined {
  const match = matcher(categories.map(spell), CATEGORY_KEYS);
  return (category) => {
    const places = match(spell(category));
    return places.length === 1 ? places[0] : undefined;
  };
}

/** A test of whether a list has a category, in one spelling or several. */
export function categoryTest(categories: readonly Category[]): (category: Category) => boolean {
  const match = matcher(categories.map(spell), CATEGORY_KEYS);
  return (category) => match(spell(category)).length > 0;
}

function spell(category: Category): string {
  return String(category).trim();
}

/**
 * For each wanted name, the places in `known` that match it best. No place goes to two names: the closer
 * spelling takes it, and of two that are equally close neither does.
 */
export function matchNames(wanted: readonly string[], known: readonly string[]): number[][] {
  const matches = wanted.map((): number[] => []);
  const taken = new Set<number>();
  for (const key of NAME_KEYS) {
    const index = indexBy(known, key);
    for (const [value, alike] of indexBy(wanted, key)) {
      const [claimant, rival] = alike.filter((at) => matches[at].length === 0);
      if (claimant === undefined || rival !== undefined) continue;
      matches[claimant] = (index.get(value) ?? []).filter((place) => !taken.has(place));
      for (const place of matches[claimant]) taken.add(place);
    }
  }
  return matches;
}

/**
 * For each name, the place of the one original that it can be a rewriting of. R's make.names, and the scripts that
 * clear names of what a library forbids, drop signs or turn them into `_` or `.`. They never add one.
 */
export function matchRewritten(
  names: readonly string[],
  originals: readonly string[],
): (number | undefined)[] {
  const letters = (text: string): string | undefined =>
    fold(text).replace(/[^\p{L}\p{N}]/gu, "") || undefined;
  const index = indexBy(originals, letters);
  const fits = names.map((name) => {
    const signs = fold(name).match(/[^\p{L}\p{N}_. ]/gu) ?? [];
    const alike = index.get(letters(name)) ?? [];
    return alike.filter((place) => signs.every((sign) => fold(originals[place]).includes(sign)));
  });
  const claims = indexBy(fits.flat().map(String), Number);
  return fits.map(([place, other]) =>
    other === undefined && claims.get(place)?.length === 1 ? place : undefined,
  );
}

/** The table's column for each name, where it has one. */
export function findColumns(table: Table, names: readonly string[]): (Column | undefined)[] {
  return matchNames(names, columnNames(table)).map((places, index) => {
    if (places.length < 2) return table.columns[places[0]];
    const numbers = places.map((place) => place + 1).join(" and ");
    const message = `Columns ${numbers} of the table could each be ${quote(names[index])}. Rename all but one.`;
    throw new ElsewiseError("invalid-table", `data.${names[index]}`, message);
  });
}

export function columnNames(table: Table): string[] {
  return table.columns.map(({ name }) => name);
}

/** The error for columns that a table lacks. `spare` are its columns that nothing else has claimed. */
export function lackingColumns(
  names: readonly string[],
  spare: readonly string[],
  field?: string,
): ElsewiseError {
  const advice = suggestColumn(names[0], spare);
  const message = `The table lacks the column${names.length > 1 ? "s" : ""} ${list(names)}. ${advice}`;
  return new ElsewiseError("missing-column", field ?? `data.${names[0]}`, message);
}

/** The closing sentences for a column that a table lacks. */
export function suggestColumn(name: string, spare: readonly string[]): string {
  const guess = suggest(name, spare);
  const others = spare.length > 0 ? ` Its other columns are ${list(spare)}.` : "";
  return guess.endsWith("?") ? guess : `Add what it lacks, or correct the header.${others}`;
}
