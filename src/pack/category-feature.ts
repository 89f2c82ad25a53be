import { list, quote, suggest } from "../core/errors.ts";
import { marksMissing } from "../table/dummy-columns.ts";
import { type Category, type CategoryFeature, categoryFeature } from "../table/feature.ts";
import { categoryFinder } from "../table/matching.ts";
import { isMissing, truthOf, truthSpellings } from "../table/spelling.ts";
import { cellError } from "../table/table.ts";
import { amountOf, isNumeral, listCategories } from "./categories.ts";
import { declarationError, declaredKind } from "./features-file.ts";
import { bindHashed } from "./hashed-category.ts";
import type { BoundFeature, Slot, Use, Warn } from "./slot.ts";

/** A feature that goes into the model as one-hot columns or as a code. */
export function bindCategory(slot: Slot, warn: Warn): BoundFeature {
  const { name, data, declared, uses } = slot;
  if (declaredKind(declared) === "number") {
    const message = `The model takes ${quote(name)} as a category, but features has it as a number. Make it a "category".`;
    throw declarationError(name, "type", message);
  }
  const hashed = uses[0].categorical?.hashed;
  if (hashed) return bindHashed(slot, hashed, warn);
  const missing = missingCodeOf(slot);
  const cells = new Map([...(data?.column.distinct() ?? [])].filter(([cell]) => amountOf(cell) !== missing));
  const categories = listCategories(slot, [...cells.keys()], warn);
  const ordered = declared?.ordered;
  const byCode = uses.every(({ categorical }) => categorical && !categorical.categories);
  const open = declared?.open ?? (byCode && !ordered && !declared?.categories && categories.every(isNumeral));
  if (categories.length === 0 && !open) {
    throw declarationError(
      name,
      "categories",
      `Nothing gives the categories of ${quote(name)}. List them in features.`,
    );
  }

  const feature = categoryFeature(name, categories, { ordered, open });
  if (missing !== undefined) feature.missing = [missing];
  const find = categoryFinder(categories);
  const levels = uses.map((use) =>
    use.level === undefined
      ? codeLevels(slot, use, categories, warn)
      : dummyLevels(feature, use.name, use.level, find),
  );
  if (!data) return { feature, levels, constant: false };

  const entries = encodeCells(slot, data, feature, cells, warn);
  const read = (row: number): number => entries.get(data.column.text(row)) ?? Number.NaN;
  return { feature, levels, read, constant: !declared?.categories && new Set(entries.values()).size === 1 };
}

/** The number that is missing in every column is so here if the column reaches the model as its own codes. */
function missingCodeOf({ uses, declared, missing }: Slot): number | undefined {
  const isRecoded = uses.some(({ level, categorical }) => level !== undefined || categorical?.categories);
  return isRecoded || declared?.categories?.some((category) => amountOf(category) === missing)
    ? undefined
    : missing;
}

function dummyLevels(
  { name, categories }: CategoryFeature,
  input: string,
  level: string,
  find: (category: Category) => number | undefined,
): number[] {
  const hot = find(level) ?? (marksMissing(level) ? categories.length + 1 : undefined);
  if (hot === undefined) {
    const message = `The model has a column ${quote(input)}, but ${quote(level)} is not among the categories of ${quote(name)}. Add it.`;
    throw declarationError(name, "categories", message);
  }
  return Array.from({ length: categories.length + 2 }, (_, at) => Number(at === hot));
}

function codeLevels(slot: Slot, use: Use, categories: readonly Category[], warn: Warn): number[] {
  const listed = use.categorical?.categories;
  const codes = listed ? placesIn(listed, slot, categories) : ownCodes(slot, use, categories, warn);
  // An unlisted category gets a code that no split lists.
  const unlisted = [...codes, ...use.codes].reduce(
    (most, code) => Math.max(most, code + 1),
    listed?.length ?? 0,
  );
  return [...codes, use.categorical ? unlisted : Number.NaN, Number.NaN];
}

function placesIn(
  listed: readonly Category[],
  { name, declared }: Slot,
  categories: readonly Category[],
): number[] {
  const find = categoryFinder(listed);
  return categories.map((category, level) => {
    const code = declared?.categories ? find(category) : level;
    if (code !== undefined) return code;
    const message = `The model has no category ${quote(category)} of ${quote(name)}. ${suggest(category, listed)}`;
    throw declarationError(name, "categories", message);
  });
}

/** Where the model has no list, a number is its own code, true is 1, and other text is numbered in order. */
function ownCodes({ name, declared }: Slot, use: Use, categories: readonly Category[], warn: Warn): number[] {
  if (declared?.codes) return declared.codes;
  if (categories.every(isNumeral)) return categories.map(amountOf);
  const texts = categories.map(String);
  if (texts.every((text) => /^(true|false)$/i.test(text))) return texts.map((text) => truthOf(text) ?? 0);
  if (truthSpellings(texts) && texts.length === 2 && truthOf(texts[0]) === 1) {
    warn(`By their order in features, ${list(texts)} of ${quote(name)} go into the model as 0 and 1.`);
  }
  const beyond = [...use.codes].find((code) => code >= categories.length);
  if (beyond !== undefined) {
    const found = `The model uses code ${beyond} of ${quote(name)}, but only ${categories.length} categories are known`;
    throw declarationError(
      name,
      "categories",
      `${found}. List them all in features, in the order of their codes.`,
    );
  }
  return categories.map((_, level) => level);
}

/** The entry in a row for each distinct cell. */
function encodeCells(
  { declared, uses }: Slot,
  { table, column }: NonNullable<Slot["data"]>,
  { name, categories, open }: CategoryFeature,
  cells: ReadonlyMap<string, number>,
  warn: Warn,
): Map<string, number> {
  const find = categoryFinder(categories);
  const entries = new Map<string, number>();
  const unknown: string[] = [];
  // Where the list has all of the model's own categories, any other is the model's gap and not the list's.
  const complete = !declared?.categories || uses[0].categorical?.categories?.length === categories.length;
  for (const [cell, row] of cells) {
    const entry = find(cell) ?? (isMissing(cell) ? Number.NaN : open ? categories.length : undefined);
    if (entry === undefined && !complete) {
      throw cellError(
        table,
        column,
        row,
        `which is not among its categories in features. ${suggest(cell, categories)}`,
      );
    }
    if (entry === undefined) unknown.push(cell);
    entries.set(cell, entry ?? Number.NaN);
  }
  if (unknown.length > 0) {
    warn(`The model has no category ${list(unknown)} of ${quote(name)}. Those cells were taken as missing.`);
  }
  return entries;
}
