// A labelled table as a regression reads it: each row as a few terms, and a label of values in standard units.
import { ElsewiseError, quote } from "../../core/errors.ts";
import {
  assignSlots,
  caseCount,
  caseOf,
  type Design,
  listedCases,
  slotCount,
  writeTerms,
} from "../../model/design.ts";
import type { Feature } from "../../table/feature.ts";
import { type Labelled, rowsOf } from "../labelled.ts";
import { type Standard, standardOf } from "../standard.ts";
import { type Family, familyFor } from "./family.ts";

/** A fit takes time by the cube of this. */
const MAX_WEIGHTS = 1200;

/** Weights lie slot after slot, with one for each of the family's outputs. */
export class Sample {
  readonly design: Design;
  readonly family: Family;
  /** 0 where the label is a value. */
  readonly classCount: number;
  /** The units of `labels`. */
  readonly standard: Standard;
  readonly labels: Float64Array;
  readonly weightCount: number;
  /** How many terms a row has. */
  readonly termCount: number;
  readonly #slots: Int32Array;
  readonly #amounts: Float64Array;

  constructor(labelled: Labelled, label: string) {
    const { features, classes = [] } = labelled.schema;
    this.design = designOf(labelled);
    this.classCount = classes.length;
    this.family = familyFor(classes.length);
    this.weightCount = slotCount(this.design) * this.family.outputs;
    if (this.weightCount > MAX_WEIGHTS) throw tooManyWeights(this, features);
    const { centre, spread } =
      classes.length > 0 ? { centre: 0, spread: 1 } : standardOf(labelled.labels, label);
    this.standard = { centre, spread };
    this.labels = labelled.labels.map((value) => (value - centre) / spread);

    const [rows, row, width] = [rowsOf(labelled), new Float64Array(features.length), features.length + 1];
    this.termCount = width;
    this.#slots = new Int32Array(rows.count * width);
    this.#amounts = new Float64Array(rows.count * width);
    for (let r = 0; r < rows.count; r++) {
      rows.read(r, row);
      writeTerms(
        this.design,
        features,
        row,
        this.#slots.subarray(r * width),
        this.#amounts.subarray(r * width),
      );
    }
  }

  /** Every row's number, in a new list. */
  get rows(): number[] {
    return Array.from(this.labels.keys());
  }

  /** The sum of a row's terms, where slot `s` has the weight at `s * stride + offset`. */
  dot(row: number, weights: Float64Array, stride = 1, offset = 0): number {
    let sum = 0;
    for (let t = row * this.termCount, end = t + this.termCount; t < end; t++)
      sum += this.#amounts[t] * weights[this.#slots[t] * stride + offset];
    return sum;
  }

  score(row: number, weights: Float64Array, into: Float64Array): void {
    for (let k = 0; k < into.length; k++) into[k] = this.dot(row, weights, into.length, k);
  }

  predict(row: number, weights: Float64Array, means: Float64Array): void {
    this.score(row, weights, means);
    this.family.toMeans(means);
  }

  /** Adds a multiple of the gradient of one of a row's scores. */
  addTerms(row: number, output: number, factor: number, into: Float64Array): void {
    const { outputs } = this.family;
    for (let t = row * this.termCount, end = t + this.termCount; t < end; t++)
      into[this.#slots[t] * outputs + output] += factor * this.#amounts[t];
  }

  /** Adds the gradient of a label's log-likelihood at a row that has these means. */
  addGradient(row: number, label: number, means: Float64Array, into: Float64Array): void {
    for (let k = 0; k < means.length; k++)
      this.addTerms(row, k, this.family.target(label, k) - means[k], into);
  }

  /** Adds a matrix over a row's scores, as one over the weights. It fills the lower triangle, and may go beyond. */
  addOuter(row: number, entry: (a: number, b: number) => number, into: readonly Float64Array[]): void {
    const [slots, amounts, { outputs }] = [this.#slots, this.#amounts, this.family];
    const first = row * this.termCount;
    for (let a = 0; a < outputs; a++) {
      for (let b = 0; b < outputs; b++) {
        const factor = entry(a, b);
        for (let t = first; t < first + this.termCount; t++) {
          const line = into[slots[t] * outputs + a];
          const scaled = factor * amounts[t];
          for (let u = first; u <= t; u++) line[slots[u] * outputs + b] += scaled * amounts[u];
        }
      }
    }
  }
}

/** Every listed level has a slot, even one that no row has: a plan may lead there. */
export function designOf({ schema: { features }, entries }: Labelled): Design {
  const hasSlot = features.flatMap((feature, f) => {
    const cases = listedCases(feature);
    for (const entry of entries[f]) cases[caseOf(feature, entry)] = true;
    return cases;
  });
  const standards = features.map(({ name, type }, f) =>
    standardOf(type === "category" ? new Float64Array() : entries[f], name),
  );
  return {
    centres: Float64Array.from(standards, ({ centre }) => centre),
    spreads: Float64Array.from(standards, ({ spread }) => spread),
    slots: assignSlots(hasSlot, 1),
  };
}

function tooManyWeights({ weightCount, family }: Sample, features: readonly Feature[]): ElsewiseError {
  const widest = features.reduce((most, feature) => (caseCount(feature) > caseCount(most) ? feature : most));
  const each = family.outputs > 1 ? `, for each of ${family.outputs} classes` : "";
  const found = `The regression would have ${weightCount} weights, one for each number and each category${each}`;
  const merge = widest.type === "category" ? `, or merge categories of ${quote(widest.name)}` : "";
  const message = `${found}, and the limit is ${MAX_WEIGHTS}. Remove columns from the table${merge}.`;
  return new ElsewiseError("limit-exceeded", "data", message);
}
