// A fixture is a folder, tests/fixtures/FORMAT/CASE, made by the make.py beside it. It holds a model, perhaps
// saved in several ways as model.*, and in cases.json what the training library made of some rows.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { load, pack } from "../../../src/index.ts";

const ROOT = "tests/fixtures";
const FORMATS = ["xgboost", "lightgbm", "catboost", "onnx"];

/** Libraries differ in the last bits of an exponential, so only raw scores can be equal to the last bit. */
const LINK_TOLERANCE = { single: 3e-7, double: 1e-14 };

export const readFixture = (path) => readFileSync(`${ROOT}/${path}`);
export const readJson = (path) => JSON.parse(readFixture(path).toString());

/** The path of every fixture that has this file. */
export function fixturesWith(file) {
  return FORMATS.filter((format) => existsSync(`${ROOT}/${format}`))
    .flatMap((format) => readdirSync(`${ROOT}/${format}`).map((name) => `${format}/${name}`))
    .filter((fixture) => existsSync(`${ROOT}/${fixture}/${file}`));
}

export function modelsOf(fixture) {
  const files = readdirSync(`${ROOT}/${fixture}`).filter((file) => file.startsWith("model."));
  return files.map((file) => `${fixture}/${file}`);
}

export async function open(options) {
  return load(await pack(options));
}

/**
 * Holds an explainer to a library's outputs for `rows`: any of `scores`, `probabilities`, `values` and `labels`.
 * Scores must be equal to the last bit, unless the cases state a `tolerance`.
 */
export function expectOutputs(explainer, { rows, scores, probabilities, values, labels, tolerance }) {
  expect(rows.length).toBeGreaterThan(0);
  expect(probabilities ?? values ?? scores).toHaveLength(rows.length);
  const { classes } = explainer.describe();
  rows.forEach((instance, row) => {
    const prediction = explainer.predict({ instance });
    const where = `row ${row}, ${JSON.stringify(instance)}`;
    const single = prediction.scores.every((score) => score === Math.fround(score));
    const afterLink = tolerance ?? LINK_TOLERANCE[single ? "single" : "double"];
    const outputs = classes?.map((name) => prediction.probabilities[name]) ?? [prediction.value];
    if (scores) expectNear(prediction.scores, scores[row], tolerance ?? 0, where);
    if (probabilities) expectNear(outputs, probabilities[row], afterLink, where);
    if (values) expectNear(outputs, [values[row]], afterLink, where);
    if (labels) expect(prediction.class, where).toBe(labels[row]);
  });
}

function expectNear(found, wanted, tolerance, where) {
  const isNear = (value, at) => Math.abs(value - wanted[at]) <= tolerance * Math.max(Math.abs(wanted[at]), 1);
  expect(
    found.map((value, at) => (isNear(value, at) ? wanted[at] : value)),
    where,
  ).toEqual(wanted);
}
