// A table as a supervised method needs it, and the bundle of the model that the method learns from it.

import * as z from "zod";
import type { Bundle } from "../bundle/bundle.ts";
import { checkLimits } from "../bundle/limits.ts";
import type { Schema } from "../bundle/schema.ts";
import { ElsewiseError, list, quote } from "../core/errors.ts";
import { compileModel } from "../model/compile.ts";
import type { Binding, SourceModel } from "../model/source.ts";
import { assemble, type PackStep } from "../pack/assemble.ts";
import { type Declared, declaredKind } from "../pack/features-file.ts";
import { type Disclosure, disclosureFields } from "../pack/kept-rows.ts";
import type { Column } from "../table/column.ts";
import { checkConstraints } from "../table/constraints.ts";
import type { Feature } from "../table/feature.ts";
import { isAbsent } from "../table/feature.ts";
import { checkLinks } from "../table/links.ts";
import { Form } from "../table/numeral.ts";
import { RowCodec } from "../table/row-codec.ts";
import type { Rows } from "../table/rows.ts";
import { isMissing } from "../table/spelling.ts";
import { columnError, isMostlyNumerals, type ReadColumn, readColumn } from "./columns.ts";
import { declarationsOf, labelsRows, requireColumn } from "./features.ts";
import type { Materials } from "./method.ts";

/** The options of every method that predicts a label. */
export const labelledFields = {
  label: z.string().describe("The column to predict"),
  task: z
    .enum(["classification", "regression"])
    .optional()
    .describe("By default, a label of text or of two values is a class"),
  ...disclosureFields,
};

/** As in id, customer_id and CustomerID. */
const ID_NAMES = [/(^|[^a-z])id$/i, /[a-z]I[dD]$/];

export type LabelledOptions = z.infer<z.ZodObject<typeof labelledFields>>;

/** The rows that have a label. */
export interface Labelled {
  schema: Schema;
  /** For each feature, its entry in each row. */
  entries: Float64Array[];
  /** Each row's value, or the place of its class in `schema.classes`. */
  labels: Float64Array;
  /** Each row's place in the table. */
  places: number[];
}

/** Every column is a feature but the label, those that name the rows, and the `others` that have a role of their own. */
export function readLabelled(
  options: LabelledOptions,
  materials: Materials,
  others: readonly Column[] = [],
): Labelled {
  const { table, file, warn } = materials;
  const labelColumn = requireColumn(table, options.label, "label");
  const declarations = declarationsOf(table, file.features);
  const label = readLabel(labelColumn, declarations.get(labelColumn), options.task, materials);
  const hasLabel = (_: number, row: number): boolean => !isAbsent(label.feature, label.entries[row]);
  const labels = label.entries.filter(hasLabel);
  checkLabels(label.feature, labels);
  if (labels.length < table.rowCount)
    warn(`${table.rowCount - labels.length} of the rows have no ${quote(options.label)}, and were left out.`);

  const candidates = table.columns.filter((column) => column !== labelColumn && !others.includes(column));
  const columns = readFeatureColumns(candidates, declarations, materials);
  if (columns.length === 0)
    throw new ElsewiseError("invalid-table", "data", "The table has no column to predict the label from.");

  const features = columns.map(({ feature }) => feature);
  const codec = new RowCodec(features);
  checkConstraints(file.constraints, codec);
  checkLinks(file.links ?? [], codec);
  const rules = new Map(Object.entries(file.constraints));
  for (const { name } of features.filter(isConstant)) rules.set(name, { fixed: true, ...rules.get(name) });
  const classes = label.feature.type === "category" ? label.feature.categories.map(String) : undefined;
  return {
    schema: { features, classes, constraints: Object.fromEntries(rules), links: file.links },
    entries: columns.map(({ entries }) => entries.filter(hasLabel)),
    labels,
    places: [...label.entries.keys()].filter(hasLabel),
  };
}

/** Reads columns as features, but for those that are not declared and seem to be none. */
export function readFeatureColumns(
  columns: readonly Column[],
  declarations: ReadonlyMap<Column, Declared>,
  { table, warn }: Materials,
): ReadColumn[] {
  return columns.flatMap((column) => {
    const declared = declarations.get(column);
    const fault = declared ? undefined : faultOf(column);
    if (!fault) return [readColumn(table, column, declared, warn)];
    warn(`${quote(column.name)} ${fault}, so it is left out. To use it, list it in features.`);
    return [];
  });
}

/** Why a column is no feature, if it seems not to be. */
function faultOf(column: Column): string | undefined {
  const cells = [...column.distinct().keys()];
  if (cells.every(isMissing)) return "is empty";
  const isId = cells.length === column.length && ID_NAMES.some((pattern) => pattern.test(column.name));
  return isId || labelsRows(column) ? "seems to label the rows" : undefined;
}

function isConstant(feature: Feature): boolean {
  if (feature.type === "category") return feature.categories.length === 1;
  return feature.min !== undefined && feature.min === feature.max;
}

function readLabel(
  column: Column,
  declared: Declared | undefined,
  task: LabelledOptions["task"],
  { table, file, warn }: Materials,
): ReadColumn {
  const { name } = column;
  const categories = file.classes ?? declared?.categories;
  const asClasses = (): ReadColumn => readColumn(table, column, { name, type: "category", categories }, warn);
  const isText = column.firstRow(Form.Text) !== undefined && !isMostlyNumerals(column);
  const kind = declaredKind(declared);
  if (task ? task === "classification" : isText || categories || kind === "category") return asClasses();
  if (categories) {
    const message = `A regression has no classes, but features lists ${list(categories)}. Remove them.`;
    throw new ElsewiseError("invalid-features", "classes", message);
  }
  if (isText) {
    const message = `A regression predicts numbers, but ${quote(name)} holds text. Use the task "classification".`;
    throw new ElsewiseError("invalid-request", "task", message);
  }
  const read = readColumn(table, column, { ...declared, name, type: "number" }, warn);
  const values = new Set(read.entries.filter((entry) => !Number.isNaN(entry)));
  return !task && !kind && values.size === 2 ? asClasses() : read;
}

function checkLabels(feature: Feature, labels: Float64Array): void {
  const { name } = feature;
  if (labels.length === 0) throw columnError(name, `No row has a value for ${quote(name)}.`);
  if (labels.some((label) => label !== labels[0])) return;
  const only = feature.type === "category" ? feature.categories[labels[0]] : labels[0];
  const found = `${quote(name)} is ${quote(only)} in every row that has it, so there is nothing to learn`;
  throw columnError(name, `${found}. Add rows where it differs, or name another label.`);
}

export function rowsOf({ entries, labels }: Labelled): Rows {
  return {
    count: labels.length,
    read(row, into) {
      for (let f = 0; f < entries.length; f++) into[f] = entries[f][row];
    },
  };
}

/** The bundle that `pack` would make of a learnt model and its table. */
export function bundleOf(
  source: SourceModel,
  bindings: Binding[],
  labelled: Labelled,
  { sampleRows, realPlans }: Disclosure,
  steps: readonly PackStep[],
): Promise<Bundle> {
  const model = compileModel(source, labelled.schema.features, bindings);
  checkLimits(model, "model");
  const training = { source, bindings, labelOf: (row: number): number => labelled.labels[row] };
  return assemble(labelled.schema, model, rowsOf(labelled), training, { sampleRows, realPlans, steps });
}
