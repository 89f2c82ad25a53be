import { ElsewiseError, list, quote, suggest } from "../core/errors.ts";
import type { SourceModel } from "../model/source.ts";
import type { Column } from "../table/column.ts";
import { type Expected, joinDummies } from "../table/dummy-columns.ts";
import { findColumns, lackingColumns, suggestColumn } from "../table/matching.ts";
import type { Table } from "../table/table.ts";
import { type Declared, declaredKind } from "./features-file.ts";
import { slotsByName } from "./match-names.ts";
import { listOrigins, originsByPosition } from "./origins.ts";
import type { Origin, Slot, Use, Warn } from "./slot.ts";
import { surveySplits } from "./splits.ts";
import { dropStepPrefixes } from "./step-prefixes.ts";

interface Given {
  table?: Table;
  label?: Column;
  features: readonly Declared[];
  /** The column that is added to the score, which need not be an input. */
  offset?: Origin;
}

/** Finds the user's column behind each of the model's inputs. The slots are in the order of their first inputs. */
export function matchInputs(source: SourceModel, given: Given, warn: Warn): Slot[] {
  const splits = surveySplits(source);
  const uses = source.inputs.map((input, index): Use => ({ ...input, ...splits[index], index }));
  const { features, label } = given;
  const origins = listOrigins(given.table, features, label);
  const candidates = origins.filter(
    ({ name }) => origins.length === uses.length || name !== given.offset?.name,
  );
  const positions = source.named ? undefined : originsByPosition(source, candidates, features, warn);
  const table = given.table && joinDummies(given.table, features.map(toExpected));
  if (positions && table === given.table) {
    const slots = positions.map((origin, at) => ({ ...origin, uses: [uses[at]] }));
    return checked(slots, given, warn);
  }
  // Inputs that matched one-hot columns by position go on under those columns' names.
  const named = uses.map((use, at) => ({ ...use, name: positions?.[at].name ?? use.name }));
  const joined = listOrigins(table, features, label);
  return checked(
    slotsByName(dropStepPrefixes(named, joined), joined, table, warn),
    { ...given, table },
    warn,
  );
}

function toExpected(declared: Declared): Expected {
  return {
    name: declared.name,
    isCategory: declaredKind(declared) === "category",
    categories: declared.categories,
  };
}

function checked(slots: Slot[], given: Given, warn: Warn): Slot[] {
  const origins = listOrigins(given.table, given.features, given.label);
  checkColumns(slots, origins, given);
  checkDeclaredAreUsed(
    slots,
    origins.filter(({ name }) => name !== given.offset?.name),
    warn,
  );
  return slots;
}

function checkColumns(slots: readonly Slot[], origins: readonly Origin[], { table, label }: Given): void {
  const lacking = slots.filter(({ data }) => !data).map(({ name }) => name);
  if (!table || lacking.length === 0) return;
  if (label && findColumns(table, lacking).includes(label)) {
    const message = `The label ${quote(label.name)} is one of the model's inputs. Name the column that it predicts.`;
    throw new ElsewiseError("invalid-request", "label", message);
  }
  const used = new Set(slots.map(({ data }) => data?.column));
  const spare = origins.flatMap(({ data }) => (data && !used.has(data.column) ? [data.column.name] : []));
  throw lackingCategory(slots, table, spare) ?? lackingColumns(lacking, spare);
}

/** Users know Housing, not Housing_own, so where the inputs that lack a column look one-hot the error names both. */
function lackingCategory(
  slots: readonly Slot[],
  table: Table,
  spare: readonly string[],
): ElsewiseError | undefined {
  const lacking = slots.filter(({ data }) => !data);
  if (lacking.length < 2 || lacking.some(({ uses }) => uses[0].beyondBinary)) return undefined;
  const names = lacking.map(({ name }) => name);
  const stems = Array.from(names[0].matchAll(/(?<=[^_])_/g), ({ index }) => names[0].slice(0, index));
  const stem = stems.findLast((start) => names.every((name) => name.startsWith(`${start}_`)));
  if (stem === undefined) return undefined;
  const advice = findColumns(table, [stem])[0]
    ? `The table has no row with any of those categories in ${quote(stem)}. Correct it, or list its "categories" in features.`
    : `The table has neither those nor ${quote(stem)}. ${suggestColumn(stem, spare)}`;
  const found = `The model takes ${list(names)}, which look like the one-hot columns of ${quote(stem)}.`;
  return new ElsewiseError("missing-column", `data.${stem}`, `${found} ${advice}`);
}

function checkDeclaredAreUsed(slots: readonly Slot[], origins: readonly Origin[], warn: Warn): void {
  const used = new Set(slots.map(({ declared }) => declared));
  const unused = origins.filter(({ declared }) => declared && !used.has(declared));
  const unknown = unused.find(({ data }) => !data);
  if (unknown) {
    const advice = suggest(
      unknown.name,
      slots.map(({ name }) => name),
    );
    const message = `${quote(unknown.name)} is in features, but the model does not use it. ${advice}`;
    throw new ElsewiseError("unknown-feature", `features.${unknown.name}`, message);
  }
  if (unused.length > 0) {
    warn(
      `The model does not use ${list(unused.map(({ name }) => name))}, so what features says there is left out.`,
    );
  }
}
