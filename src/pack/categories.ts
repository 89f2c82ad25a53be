// Works out a feature's list of categories from the features file, the model and the table, in that order.
import { ElsewiseError, list, quote } from "../core/errors.ts";
import { marksMissing } from "../table/dummy-columns.ts";
import type { Category } from "../table/feature.ts";
import { categoryFinder, matchRewritten } from "../table/matching.ts";
import { Form, hasLeadingZero, readCell } from "../table/numeral.ts";
import { fold, isMissing, isMissingToPandas, truthSpellings } from "../table/spelling.ts";
import { declarationError } from "./features-file.ts";
import type { Slot, Use, Warn } from "./slot.ts";

/** Past this, a column is an id or free text. */
const MAX_CATEGORIES = 100_000;
/** Each one-hot column has a value for each category of its feature. */
const MAX_DUMMY_LEVELS = 25_000_000;

/** `cells` are the distinct cells of the feature's column. */
export function listCategories(slot: Slot, cells: readonly string[], warn: Warn): Category[] {
  const { name, declared, uses } = slot;
  checkCount(slot, Math.max(cells.length, declared?.categories?.length ?? 0, uses.length));
  if (
    declared?.codes &&
    uses.some(({ level, categorical }) => level !== undefined || categorical?.categories)
  ) {
    const message = `The model names the categories of ${quote(name)} itself, so "codes" does not apply. Remove it.`;
    throw declarationError(name, "codes", message);
  }
  if (declared?.categories) return declared.categories;

  const categories = inferCategories(slot, cells, warn);
  const hasOrder =
    uses[0].categorical?.categories || categories.every(isNumeral) || truthSpellings(categories.map(String));
  if (declared?.ordered && !hasOrder) {
    const advice = `List its "categories" in features from least to most. They are ${list(categories)}.`;
    throw declarationError(
      name,
      "categories",
      `${quote(name)} is ordered, but nothing gives the order. ${advice}`,
    );
  }
  return categories;
}

function checkCount({ name, uses }: Slot, count: number): void {
  const limit = Math.min(MAX_CATEGORIES, Math.floor(MAX_DUMMY_LEVELS / uses.length));
  if (count <= limit) return;
  const found = `${quote(name)} has ${count} categories, and the limit for it is ${limit}.`;
  const advice = "Check that it is the right column, or train with its rare categories merged.";
  throw new ElsewiseError("limit-exceeded", `features.${name}`, `${found} ${advice}`);
}

function inferCategories(slot: Slot, cells: readonly string[], warn: Warn): Category[] {
  const [first] = slot.uses;
  const present = cells.filter((cell) => !isMissing(cell));
  if (slot.uses.some(({ level }) => level !== undefined)) return fromDummies(slot, cells, warn);
  if (first.categorical?.categories) return inTableSpelling(first.categorical.categories, present);

  const truths = truthSpellings(present);
  if (truths) return truths;
  if (present.every(isNumeral)) return fromCodes(slot, first, present, warn);

  // pandas numbers exactly what it reads, so here "?" is a category, and "Own" is not "own".
  const categories = sortCategories(cells.filter((cell) => !isMissingToPandas(cell)));
  warn(
    `The model knows the categories of ${quote(slot.name)} only by code. They were numbered in sorted order, ` +
      `as pandas does: ${list(categories)}. If it was trained on another order, list its "categories" in features.`,
  );
  return categories;
}

/** Numerals by their value, and any other texts by code point, as Python sorts them. */
export function sortCategories<Item extends Category>(categories: readonly Item[]): Item[] {
  if (categories.every(isNumeral)) return categories.toSorted((a, b) => amountOf(a) - amountOf(b));
  return categories.toSorted((a, b) => compareCodePoints(String(a), String(b)));
}

/** One spelling of each category: a number for a numeral, unless zeros as in 007 or 1.10 would be lost. */
export function mergeSpellings(texts: readonly string[]): Category[] {
  const numeric = texts.every(isNumeral);
  const merged = new Map<Category, Category>();
  for (const text of texts) {
    const category = numeric ? asNumber(text) : text.normalize();
    const key = typeof category === "number" ? category : fold(category);
    if (!merged.has(key)) merged.set(key, category);
  }
  return [...merged.values()];
}

export function isNumeral(category: Category): boolean {
  return typeof category === "number" || readCell(category).form > Form.Text;
}

export function amountOf(category: Category): number {
  return typeof category === "number" ? category : readCell(category).amount;
}

function asNumber(text: string): Category {
  return hasLeadingZero(text) || /^-?\d+\.\d*[1-9]0+$/.test(text) ? text : amountOf(text);
}

/** The categories that have a column, and those in the table that have none, as `drop_first` leaves one. */
function fromDummies({ name, uses, data }: Slot, cells: readonly string[], warn: Warn): Category[] {
  const allLevels = uses.flatMap(({ level }) => level ?? []);
  const levels = allLevels.filter((level) => !marksMissing(level));
  const find = categoryFinder(levels);
  // Where missing has a column of its own, only what pandas read as missing belongs in it.
  const isAbsent = levels.length < allLevels.length ? isMissingToPandas : isMissing;
  const present = cells.filter((cell) => find(cell) !== undefined || !isAbsent(cell));
  const extra = mergeSpellings(present.filter((cell) => find(cell) === undefined));
  if (extra.length > 0 && !isDropped(extra, levels)) {
    warn(
      `The model has no column for ${list(extra)} of ${quote(name)}, and sees there only that it is none of ` +
        `${list(levels)}. Correct any that is misspelt.`,
    );
  }
  const seen = new Set(present.map(find));
  const unseen = uses.filter(({ level }) => level && !marksMissing(level) && !seen.has(find(level)));
  if (data && unseen.length > 0) {
    const inputs = list(unseen.map((use) => use.name));
    warn(`No row has the category for ${inputs}. It was still taken as a one-hot column of ${quote(name)}.`);
  }

  const texts = [...levels, ...extra.map(String)];
  return sortCategories(inTableSpelling(texts.every(isNumeral) ? texts.map(asNumber) : texts, present));
}

/** Whether these are just the one category that an encoder leaves out: the first, and no near copy of another. */
function isDropped([category, other]: readonly Category[], levels: readonly string[]): boolean {
  const copied = !isNumeral(category) && matchRewritten(levels, [String(category)]).includes(0);
  return other === undefined && !copied && sortCategories([...levels, category])[0] === category;
}

/** The table's spelling is the user's own where the model has True for yes, 7 for 007, or `_` for a space. */
function inTableSpelling(categories: readonly Category[], cells: readonly string[]): Category[] {
  const find = categoryFinder(categories);
  const truths = truthSpellings(cells);
  const spellings = new Map<number | undefined, string>();
  for (const cell of (truths ?? cells).toReversed()) spellings.set(find(cell), cell);
  return categories.map((category, level) => {
    const cell = spellings.get(level);
    const trimmed = typeof category === "string" ? category.trim() : category;
    if (cell === undefined) return trimmed;
    const respelt = isNumeral(cell) ? hasLeadingZero(cell) : truths || fold(cell) !== fold(String(category));
    return respelt ? cell : trimmed;
  });
}

/** The codes that the trees ask about, and the numbers in the table. */
function fromCodes({ name }: Slot, { codes }: Use, cells: readonly string[], warn: Warn): Category[] {
  const inTable = mergeSpellings(cells);
  const amounts = new Set(inTable.map(amountOf));
  const unseen = [...codes].filter((code) => !amounts.has(code));
  if (cells.length > 0 && unseen.length > codes.size / 2) {
    warn(
      `The model knows ${quote(name)} by codes such as ${list(unseen)}, which the table never has. ` +
        "If its numbers were recoded for training, put the codes in the table.",
    );
  }
  return sortCategories([...inTable, ...unseen]);
}

function compareCodePoints(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
