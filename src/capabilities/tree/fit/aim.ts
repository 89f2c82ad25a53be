// What a tree is to do with its table: name a class, predict a value, or prescribe a treatment.
import { ElsewiseError, quote, suggest } from "../../../core/errors.ts";
import { columnError, isMostlyNumerals, readColumn } from "../../../fit/columns.ts";
import { declarationsOf, requireColumn } from "../../../fit/features.ts";
import { type Labelled, readLabelled } from "../../../fit/labelled.ts";
import type { Materials } from "../../../fit/method.ts";
import { classTargets, valueTargets } from "../../../fit/ranked-table.ts";
import { type Standard, standardOf } from "../../../fit/standard.ts";
import type { Problem } from "./kernel.ts";
import { optionError, type TreeOptions } from "./options.ts";

const MOST_CLASSES = 256;
const MOST_TREATMENTS = 16;
const MIN_TREATED = 10;

export interface Aim extends Pick<Problem, "loss" | "targets" | "minTreated"> {
  /** Its classes are the treatments, if there are any. */
  labelled: Labelled;
  /** The units of the targets' outcomes. The spread is negative where a higher label is a better outcome. */
  standard: Standard;
}

export function readAim(options: TreeOptions, materials: Materials): Aim {
  const aim =
    options.treatment === undefined ? toPredict(options, materials) : toPrescribe(options, materials);
  if (options.classWeights && aim.loss !== "Errors") {
    const message = `classWeights are for classes, but ${quote(options.label)} is read as numbers. Leave them out.`;
    throw optionError("classWeights", message);
  }
  if (options.leaves === "linear" && aim.loss === "Errors") {
    const message = `Linear leaves predict numbers, but ${quote(options.label)} is read as classes. Leave leaves out, or use the task "regression".`;
    throw optionError("leaves", message);
  }
  return aim;
}

function toPredict(options: TreeOptions, materials: Materials): Aim {
  const labelled = readLabelled(options, materials);
  const { labels, schema } = labelled;
  if (!schema.classes) {
    const standard = standardOf(labels, options.label);
    return {
      labelled,
      loss: "Squares",
      targets: valueTargets(standardise(labels, standard)),
      standard,
      minTreated: 0,
    };
  }
  const { length } = schema.classes;
  if (length > MOST_CLASSES) {
    const message = `${quote(options.label)} has ${length} classes, and a tree takes ${MOST_CLASSES}. Merge the rare ones, or use the task "regression".`;
    throw new ElsewiseError("limit-exceeded", "label", message);
  }
  const targets = classTargets(labels, length, weighClasses(options.classWeights, schema.classes, labels));
  return { labelled, loss: "Errors", targets, standard: { centre: 0, spread: 1 }, minTreated: 0 };
}

function weighClasses(given: TreeOptions["classWeights"], classes: string[], labels: Float64Array): number[] {
  if (given === "balanced") return sizesOf(labels, classes.length).map((size) => labels.length / size);
  const weights = new Map(Object.entries(given ?? {}));
  const unknown = [...weights.keys()].find((name) => !classes.includes(name));
  if (unknown === undefined) return classes.map((name) => weights.get(name) ?? 1);
  const message = `There is no class ${quote(unknown)} to weigh. ${suggest(unknown, classes)}`;
  throw new ElsewiseError("unknown-class", `classWeights.${unknown}`, message);
}

function toPrescribe(options: TreeOptions, materials: Materials): Aim {
  const { table, file, warn } = materials;
  const column = requireColumn(table, options.treatment ?? "", "treatment");
  const { name } = column;
  const label = requireColumn(table, options.label, "label");
  if (!isMostlyNumerals(label)) {
    const message = `A treatment is judged by numbers, but ${quote(label.name)} holds text. Write two outcomes as 0 and 1.`;
    throw optionError("label", message);
  }
  if (column === label)
    throw optionError("treatment", `${quote(name)} is both the treatment and the label. Name two columns.`);
  const all = readLabelled({ ...options, task: "regression" }, materials, [column]);
  const { categories } = declarationsOf(table, file.features).get(column) ?? {};
  const { feature, entries } = readColumn(table, column, { name, type: "category", categories }, warn);
  const classes = feature.type === "category" ? feature.categories.map(String) : [];
  if (classes.length > MOST_TREATMENTS) {
    const message = `${quote(name)} has ${classes.length} values, and a tree chooses among ${MOST_TREATMENTS}. Group them into a few.`;
    throw new ElsewiseError("limit-exceeded", "treatment", message);
  }

  const isTreated = (_: number, row: number): boolean => !Number.isNaN(entries[all.places[row]]);
  const places = all.places.filter(isTreated);
  if (places.length < all.places.length)
    warn(`${all.places.length - places.length} of the rows have no ${quote(name)}, and were left out.`);
  const labels = all.labels.filter(isTreated);
  const groups = Int32Array.from(places, (place) => entries[place]);
  const minTreated = leastTreated(options.minTreated, sizesOf(groups, classes.length), name);
  const { centre, spread } = standardOf(labels, options.label);
  const standard = { centre, spread: options.prefer === "higher" ? -spread : spread };
  return {
    labelled: {
      schema: { ...all.schema, classes },
      entries: all.entries.map((own) => own.filter(isTreated)),
      labels,
      places,
    },
    loss: "Prescription",
    targets: { ...valueTargets(standardise(labels, standard)), groupCount: classes.length, groups },
    standard,
    minTreated,
  };
}

/** Two treatments must each have the rows for two leaves, or there is nothing to choose. */
function leastTreated(given: number | undefined, sizes: number[], name: string): number {
  const most = Math.floor((sizes.toSorted((a, b) => b - a)[1] ?? 0) / 2);
  if (most === 0)
    throw columnError(
      name,
      `${quote(name)} must have two values, each in at least two rows. Add rows of another treatment.`,
    );
  if (given === undefined || given <= most) return given ?? Math.min(MIN_TREATED, most);
  throw optionError(
    "minTreated",
    `minTreated is ${given}, but the rows allow at most ${most}: half of the second commonest treatment's.`,
  );
}

function sizesOf(groups: Iterable<number>, count: number): number[] {
  const sizes = new Array<number>(count).fill(0);
  for (const group of groups) sizes[group]++;
  return sizes;
}

function standardise(labels: Float64Array, { centre, spread }: Standard): Float64Array {
  return labels.map((label) => (label - centre) / spread);
}
