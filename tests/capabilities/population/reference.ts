// What a population request and its answer mean, written plainly.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { createRandom } from "../../../src/core/random.ts";
import { load, pack } from "../../../src/index.ts";
import { readInstances } from "../../../src/table/instances.ts";
import { readTable } from "../../../src/table/read-table.ts";
import { asPlan, everyPlan } from "../recourse/enumeration.ts";
import { expectNear, normal, sliced, times, wasserstein } from "../transport/reference.ts";

const ANY_VALUE = { target: { ranges: [[null, null]] }, cost: { norm: "l2" } };
const anyModel = () => ({ value: 0 });

/** The example's bundle, and the rows of its table. */
export async function openCredit() {
  const [model, data, features] = ["model.json", "data.csv", "features.json"].map((name) =>
    readFileSync(`examples/credit/${name}`),
  );
  const bundle = await pack({ model, data, features: JSON.parse(features.toString()), label: "Risk" });
  const explainer = await load(bundle);
  const table = readInstances(readTable(data), explainer.describe().features);
  return { bundle, explainer, rows: times(table.count, table.instance) };
}

export function outputOf(explainer, instance, target) {
  const { probabilities, value } = explainer.predict({ instance });
  return value ?? probabilities[target.class];
}

/** In the small world: a row's changes and cost, if they keep a request's rules. */
export function judge({ constraints, links, maxChanges }, instance, point) {
  return asPlan(anyModel, { ...ANY_VALUE, instance, constraints, links, maxChanges }, point);
}

/** In the small world: everything that a row may become. */
export function everyOption({ constraints, links, maxChanges }, instance) {
  return everyPlan(anyModel, { ...ANY_VALUE, instance, constraints, links, maxChanges });
}

export function embed(features, row) {
  return features.flatMap(({ name, categories, scale }) =>
    categories
      ? categories.map((level) => (level === row[name] ? Math.SQRT1_2 : 0))
      : (row[name] ?? 0) / scale,
  );
}

export function inputDistance(features, before, after) {
  const random = createRandom(99);
  const [a, b] = [before, after].map((rows) => rows.map((row) => embed(features, row)));
  const directions = times(600, () => a[0].map(() => normal(random)));
  return sliced(
    a,
    b,
    directions.map((way) => way.map((part) => part / Math.hypot(...way))),
  );
}

/** Holds an answer's outputs, output distance and plans to its own rows. */
export function expectConsistent(explainer, { rows, target }, answer) {
  const [before, after] = [rows, answer.rows].map((all) =>
    all.map((row) => outputOf(explainer, row, target)),
  );
  expect(answer.outputs).toMatchObject({ before, after });
  expectNear(answer.outputDistance, wasserstein(after, answer.outputs.target));
  const rebuilt = structuredClone(rows);
  for (const { row, changes } of answer.plans) {
    for (const { feature, from, to } of changes) {
      expect([from, from === to]).toEqual([rows[row][feature], false]);
      rebuilt[row][feature] = to;
    }
  }
  expect(answer.rows).toEqual(rebuilt);
  expect(answer.costs.flatMap((cost, row) => (cost > 0 ? row : []))).toEqual(
    answer.plans.map(({ row }) => row),
  );
}
