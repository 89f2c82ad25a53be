import { list, quote, suggest } from "../core/errors.ts";
import type { HashedCategories } from "../model/source.ts";
import { type CategoryFeature, categoryFeature } from "../table/feature.ts";
import { HashedLevels } from "../table/hashed-levels.ts";
import { categoryFinder } from "../table/matching.ts";
import { cellError } from "../table/table.ts";
import { declarationError } from "./features-file.ts";
import { KnownHashes } from "./known-hashes.ts";
import type { BoundFeature, Slot, Warn } from "./slot.ts";

/** The code of an unlisted category, which is no hash and so is in no set. */
const UNLISTED = 2 ** 32;

/**
 * A feature whose categories go into the model as hashes. They are named by the features file, or else the table,
 * or else the model's own file. Unless all are sure to be named, the feature is open, and the rest are still scored.
 */
export function bindHashed(slot: Slot, model: HashedCategories, warn: Warn): BoundFeature {
  const { name, data, declared: stated = { name } } = slot;
  const { categories: declared, ordered } = stated;
  if (stated.codes) {
    const message = `The model knows the categories of ${quote(name)} by name. Remove "codes".`;
    throw declarationError(name, "codes", message);
  }
  const known = new KnownHashes(model.known);
  const cells = data?.column.distinct() ?? new Map<string, number>();
  const texts = data ? [...cells.keys()] : model.texts.filter((text) => known.has(text));
  const levels = declared ? known.declare(declared) : known.discover(texts);
  const categories = [...levels.keys()];
  const named = new Set(levels.values());
  const unnamed = model.known.filter((hash) => !named.has(hash) && hash !== known.missing);

  const open = stated.open ?? (!ordered && !declared && (!data || levels.size === 0 || unnamed.length > 0));
  if (levels.size === 0 && !open) {
    const message = `Nothing gives the categories of ${quote(name)}. List them in features.`;
    throw declarationError(name, "categories", message);
  }
  if (levels.size > 0 && unnamed.length > model.known.length / 2) {
    warn(
      `The model knows ${model.known.length} categories of ${quote(name)}, and ${unnamed.length} of them are none of ` +
        `${list(categories)}. If they were spelt or coded another way for training, give them in that way.`,
    );
  }
  const feature = categoryFeature(name, categories, { ordered, open });
  const codes = [...levels.values(), ...(open ? unnamed : [])];
  const bound = { feature, levels: [[...codes, UNLISTED, known.missing]], constant: false };
  if (!data) return bound;

  const entries = encodeCells(data, cells, feature, known, new HashedLevels(codes));
  const distinct = new Set(entries.values());
  if (distinct.has(Number.NaN) && known.hashes.size > 0 && !known.hashes.has(known.missing)) {
    warn(
      `Missing cells of ${quote(name)} count as a category that the model never saw. ` +
        "If they were filled in for training, fill them in here too.",
    );
  }
  const read = (row: number): number => entries.get(data.column.text(row)) ?? Number.NaN;
  return { ...bound, read, constant: !declared && distinct.size === 1 };
}

/** The entry in a row for each distinct cell. */
function encodeCells(
  { table, column }: NonNullable<Slot["data"]>,
  cells: ReadonlyMap<string, number>,
  { categories, open }: CategoryFeature,
  known: KnownHashes,
  hashed: HashedLevels,
): Map<string, number> {
  const find = categoryFinder(categories);
  const entries = new Map<string, number>();
  for (const [cell, row] of cells) {
    const entry =
      find(cell) ?? (known.marksMissing(cell) ? Number.NaN : open ? hashed.entryOf(cell) : hashed.find(cell));
    if (entry === undefined) {
      const fault = `which is not among its categories in features. ${suggest(cell, categories)}`;
      throw cellError(table, column, row, fault);
    }
    entries.set(cell, entry);
  }
  return entries;
}
