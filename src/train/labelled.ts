// A table as a supervised method needs it, and the bundle of the model that the method learns from it.
import * as z from "zod";
import type { Bundle, Schema } from "../bundle/bundle.ts";
import { checkLimits } from "../bundle/limits.ts";
import { ElsewiseError, list, quote } from "../errors.ts";
import { compileModel } from "../model/compile.ts";
import type { Binding, SourceModel } from "../model/source.ts";
import { assemble } from "../pack/assemble.ts";
import { type Disclosure, disclosureFields } from "../pack/kept-rows.ts";
import type { Column } from "../table/column.ts";
import { checkConstraints } from "../table/constraints.ts";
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

type LabelledOptions = z.infer<z.ZodObject<typeof labelledFields>>;

/** The rows that have a label. */
export interface Labelled {
  schema: Schema;
  /** For each feature, its entry in each row. */
  entries: Float64Array[];
  /** Each row's value, or the place of its class in `schema.classes`. */
  labels: Float64Array;
}

/** Every column is a feature but the label, those that name the rows, and the `others` that have a role of their own. */
export function readLabelled(
  options: LabelledOptions,
  materials: Materials,
  others: readonly Column[] = [],
): Labelled {
  const { table, file, warn } = materials;
  const labelColumn = requireColumn(table, options.label, "label");
  const label = readLabel(labelColumn, options.task, materials);
  const declarations = declarationsOf(table, file.features);
  const columns = table.columns.flatMap((column) => {
    if (column === labelColumn || others.includes(column)) return [];
    const declared = declarations.get(column);
    if (declared || !labelsRows(column)) return [readColumn(table, column, declared, warn)];
    warn(`${quote(column.name)} seems to label the rows, so it is left out. To use it, list it in features.`);
    return [];
  });
  if (columns.length === 0)
    throw new ElsewiseError("invalid-table", "data", "The table has no column to predict the label from.");

  const features = columns.map(({ feature }) => feature);
  const codec = new RowCodec(features);
  checkConstraints(file.constraints, codec);
  checkLinks(file.links ?? [], codec);
  const classes = label.feature.type === "category" ? label.feature.categories.map(String) : undefined;
  const hasLabel = (_: number, row: number): boolean => !Number.isNaN(label.entries[row]);
  const labels = label.entries.filter(hasLabel);
  if (labels.length === 0)
    throw columnError(options.label, `No row has a value for ${quote(options.label)}.`);
  if (labels.length < table.rowCount)
    warn(`${table.rowCount - labels.length} of the rows have no ${quote(options.label)}, and were left out.`);
  return {
    schema: { features, classes, constraints: file.constraints, links: file.links },
    entries: columns.map(({ entries }) => entries.filter(hasLabel)),
    labels,
  };
}

function readLabel(column: Column, task: LabelledOptions["task"], materials: Materials): ReadColumn {
  const { table, file, warn } = materials;
  const { name } = column;
  const isText = column.firstRow(Form.Text) !== undefined && !isMostlyNumerals(column);
  const values = [...column.distinct().keys()].filter((cell) => !isMissing(cell));
  const looksLikeClass = isText || file.classes !== undefined || new Set(values.map(Number)).size === 2;
  if (task ? task === "classification" : looksLikeClass)
    return readColumn(table, column, { name, type: "category", categories: file.classes }, warn);
  if (!file.classes) return readColumn(table, column, { name, type: "number" }, warn);
  const message = `A regression has no classes, but features lists ${list(file.classes)}. Remove them.`;
  throw new ElsewiseError("invalid-features", "classes", message);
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
): Promise<Bundle> {
  const model = compileModel(source, labelled.schema.features, bindings);
  checkLimits(model, "model");
  return assemble(labelled.schema, model, rowsOf(labelled), { sampleRows, realPlans });
}
