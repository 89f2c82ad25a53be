import { ElsewiseError, list, quote } from "../core/errors.ts";
import { nodesOf } from "../model/formats/nodes.ts";
import type { Binding, SourceModel } from "../model/source.ts";
import type { Column } from "../table/column.ts";
import { type Constraints, checkConstraints } from "../table/constraints.ts";
import type { Feature } from "../table/feature.ts";
import { checkLinks, type FeatureLink } from "../table/links.ts";
import { columnNames, findColumns, lackingColumns } from "../table/matching.ts";
import { holdsTruths } from "../table/numbers.ts";
import { RowCodec } from "../table/row-codec.ts";
import type { Rows } from "../table/rows.ts";
import type { Table } from "../table/table.ts";
import { bindCategory } from "./category-feature.ts";
import { bindLabel, type Label, nameClasses } from "./classes.ts";
import { declaredKind, type FeaturesFile } from "./features-file.ts";
import { warnOfLooseDummies } from "./loose-dummies.ts";
import { matchInputs } from "./match-inputs.ts";
import { bindNumber } from "./number-feature.ts";
import { checkOffset, findOffset } from "./offset-column.ts";
import { listOrigins } from "./origins.ts";
import type { BoundFeature, Origin, Slot, Warn } from "./slot.ts";

export interface BindOptions {
  table?: Table;
  file: FeaturesFile;
  label?: string;
  /** False where only the model's trees are wanted, so that rules for plans do not matter. */
  plans?: boolean;
}

export interface BoundModel {
  features: Feature[];
  classes?: string[];
  constraints: Constraints;
  links?: FeatureLink[];
  /** One for each of the model's inputs. */
  bindings: Binding[];
  rows?: Rows;
  label?: Label;
  /** The place of the feature that is added to the score. */
  offsetFeature?: number;
  /** For each feature, the values that look like codes, and any step of a pipeline that it passed through. */
  suspects: number[][];
  steps: (string | undefined)[];
}

/** Describes a model's inputs in the user's own columns, from a table and a features file if there are any. */
export function bindModel(source: SourceModel, options: BindOptions, warn: Warn): BoundModel {
  const { table, file } = options;
  if (source.caveat) warn(source.caveat);
  if (table) checkTable(table, warn);
  const label = options.label === undefined ? undefined : findColumn(table, options.label, "label");
  const { missing, exposure, offset: added = exposure } = file.feeding;
  const offset =
    added === undefined ? undefined : findOffset(added, listOrigins(table, file.features, label), !!table);
  const matched = matchInputs(source, { table, label, features: file.features, offset }, warn);
  const isOffset = ({ name, data }: Origin): boolean =>
    data ? data.column === offset?.data?.column : name === offset?.name;
  if (offset && !matched.some(isOffset)) matched.push({ ...offset, uses: [] });
  const takesInfinity = hasConstantLeaves(source);
  const slots = matched.map((slot) => ({ ...slot, missing, takesInfinity }));
  const bound = slots.map((slot) => (isCategory(slot) ? bindCategory(slot, warn) : bindNumber(slot, warn)));
  const features = bound.map(({ feature }) => feature);
  const offsetFeature = offset && slots.findIndex(isOffset);
  if (offsetFeature !== undefined) {
    checkOffset(slots[offsetFeature], bound[offsetFeature], exposure !== undefined);
    bound[offsetFeature].constant = true;
  }
  const classes = nameClasses(source, file.classes, label);
  const codec = new RowCodec(features);
  checkConstraints(file.constraints, codec);
  checkLinks(file.links ?? [], codec);
  const constraints = options.plans === false ? {} : gatherConstraints(file.constraints, bound, warn);
  warnOfLooseDummies(slots, table?.rowCount ?? 0, warn);
  warnOfCodes(bound, warn);
  return {
    features,
    classes,
    constraints,
    links: file.links,
    bindings: toBindings(slots, bound),
    rows: table && toRows(table, bound),
    label: table && label && bindLabel(table, label, classes),
    offsetFeature,
    suspects: bound.map(({ suspects = [] }) => suspects),
    steps: slots.map(({ uses }) => uses[0]?.step),
  };
}

function hasConstantLeaves({ network, trees }: SourceModel): boolean {
  for (const node of nodesOf(trees.map(({ root }) => root)))
    if (node.kind === "leaf" && node.linear) return false;
  return !network;
}

function checkTable(table: Table, warn: Warn): void {
  if (table.rowCount === 0) {
    const found = `The table has no rows, only the header ${list(columnNames(table))}.`;
    throw new ElsewiseError("invalid-table", "data", `${found} Give the content of a file with rows in it.`);
  }
  for (const warning of table.warnings) warn(warning);
}

/** The column that an option names. */
export function findColumn(table: Table | undefined, name: string, option: "label" | "predictions"): Column {
  if (!table) {
    const message = `${option} names the column ${quote(name)}, but there is no table. Give the data too.`;
    throw new ElsewiseError("invalid-request", option, message);
  }
  const [column] = findColumns(table, [name]);
  if (!column) throw lackingColumns([name], columnNames(table), option);
  return column;
}

function isCategory({ uses, declared, data }: Slot): boolean {
  if (uses.some(({ level, categorical }) => level !== undefined || categorical)) return true;
  const kind = declaredKind(declared);
  return kind ? kind === "category" : data !== undefined && holdsTruths(data.column);
}

function gatherConstraints(declared: Constraints, bound: readonly BoundFeature[], warn: Warn): Constraints {
  if (!Object.values(declared).some(({ fixed }) => fixed)) {
    warn(
      "No feature is fixed, so a plan may ask for any change, even to sex or origin. " +
        'Mark what a person cannot change under "constraints" in features, as { "fixed": true }.',
    );
  }
  const rules = new Map(Object.entries(declared));
  return Object.fromEntries(
    bound.flatMap(({ feature: { name }, constant }) => {
      const rule = constant ? { fixed: true, ...rules.get(name) } : rules.get(name);
      return rule ? [[name, rule]] : [];
    }),
  );
}

function warnOfCodes(bound: readonly BoundFeature[], warn: Warn): void {
  const found = bound.flatMap(({ feature, suspects = [] }) =>
    suspects.length > 0 ? [`${list(suspects)} in ${quote(feature.name)}`] : [],
  );
  if (found.length === 0) return;
  warn(
    `Some values look like codes, not amounts: ${found.join("; ")}. ` +
      'If they are, list them as "special" in features, so that no plan asks for them, or as "missing" if the model saw them so.',
  );
}

function toBindings(slots: readonly Slot[], bound: readonly BoundFeature[]): Binding[] {
  const bindings: Binding[] = [];
  slots.forEach(({ uses }, feature) => {
    const { levels } = bound[feature];
    uses.forEach(({ index }, at) => {
      bindings[index] = levels ? { feature, levels: levels[at] } : { feature };
    });
  });
  return bindings;
}

function toRows({ rowCount }: Table, bound: readonly BoundFeature[]): Rows {
  const readers = bound.flatMap(({ read }) => read ?? []);
  return {
    count: rowCount,
    read(row, into) {
      for (let feature = 0; feature < readers.length; feature++) into[feature] = readers[feature](row);
    },
  };
}
