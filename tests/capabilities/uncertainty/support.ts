import { inverse, Matrix } from "ml-matrix";
import { expect } from "vitest";
import { readLabelled } from "../../../src/fit/labelled.ts";
import { Sample } from "../../../src/fit/regression/sample.ts";
import { load } from "../../../src/index.ts";
import { readFeaturesFile } from "../../../src/pack/features-file.ts";
import { readTable } from "../../../src/table/read-table.ts";
import * as training from "../../../src/train/index.ts";
import { simulate, toCsv } from "../../fit/tables.ts";

export const METHODS = ["moment-martingale", "predictive-clt"] as const;
export const Z = 1.959963984540054;

export const sigmoid = (score) => 1 / (1 + Math.exp(-score));
export const logit = (p) => Math.log(p / (1 - p));
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const entropy = (shares) => -sum(shares.map((p) => p * Math.log(p)));
export const noPause = async () => {};

export function expectRatio(found, wanted, tolerance) {
  expect(Math.abs(found / wanted - 1), `${found} beside ${wanted}`).toBeLessThan(tolerance);
}

export const bundleFor = (rows, options) => training.fit({ data: toCsv(rows), ...options });

/** The explainer of a fit to the label `y`, with the fit's warnings. */
export async function fitted(rows, method, options = {}) {
  const warnings = [];
  const bundle = await bundleFor(rows, {
    method,
    label: "y",
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  return { ...(await load(bundle)), warnings, bundle };
}

export function sampleOf(rows) {
  const materials = { table: readTable(toCsv(rows)), file: readFeaturesFile(undefined), warn() {} };
  return new Sample(readLabelled({ label: "y" }, materials as never), "y");
}

const rounded = (amount) => Math.round(100 * amount) / 100;

/** Two numbers, and a label that `labelOf` draws for them. */
export const table = (count, labelOf, seed = 1) =>
  simulate(
    count,
    (sampler) => {
      const [a, b] = [rounded(sampler.normal()), rounded(5 + 2 * sampler.normal())];
      return { a, b, ...labelOf({ a, b, ...sampler }) };
    },
    seed,
  );

export const twoClasses = ({ a, b, uniform }) => ({ y: Number(uniform() < sigmoid(1 + a - 0.3 * b)) });
export const values = ({ a, b, normal }) => ({ y: 10 + 3 * a - b + 2 * normal() });
export const widening = ({ a, b, normal }) => ({ y: 10 + 3 * a - b + (0.1 + a * a) * normal() });
export function threeClasses({ a, b, uniform }) {
  const gumbel = () => -Math.log(-Math.log(uniform()));
  const scores = [a, 0.4 * (b - 5), 0].map((score) => score + gumbel());
  return { y: "pqr"[scores.indexOf(Math.max(...scores))] };
}

/** `(Xᵀ W X)⁻¹` for an intercept, a and b. */
export function inverseGram(rows, weightOf = (_) => 1) {
  return inverse(gram(rows, weightOf));
}

export function gram(rows, weightOf) {
  const design = new Matrix(rows.map(({ a, b }) => [1, a, b]));
  return design.transpose().mmul(design.clone().mulColumnVector(rows.map(weightOf)));
}

export function varianceAt({ a, b }, covariance) {
  const terms = Matrix.columnVector([1, a, b]);
  return terms.transpose().mmul(covariance).mmul(terms).get(0, 0);
}
