// Small tables whose best trees are known, and what the tests ask of a fit.

import { createRandom } from "../../../src/core/random.ts";
import { load } from "../../../src/index.ts";
import * as training from "../../../src/train/index.ts";

export const jsonLines = (rows) => rows.map((row) => JSON.stringify(row)).join("\n");

/** `rowOf` is given a source of random numbers, and a way to pick from a list. */
export function drawRows(count, seed, rowOf) {
  const random = createRandom(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  return Array.from({ length: count }, () => rowOf(random, pick));
}

/** The label is `y`. */
export const fitBytes = (rows, options = {}) =>
  training.fit({ method: "optimal-tree", data: jsonLines(rows), label: "y", threads: 1, ...options });

export const fitted = async (rows, options = {}) => load(await fitBytes(rows, options));

export const instanceOf = ({ y, dose, ...instance }) => instance;

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const accuracy = ({ predict }, rows) =>
  rows.filter((row) => predict({ instance: instanceOf(row) }).class === row.y).length / rows.length;

export const questionsOf = ({ nodes }) => nodes.flatMap(({ question }) => question ?? []);
export const leavesOf = ({ nodes }) => nodes.filter(({ question }) => !question);

/** Every kind of column, with gaps. */
export const mixedRow = (random, pick) => ({
  amount: Math.round(random() * 300) / 10,
  gappy: random() < 0.2 ? null : pick([1, 2, 3, 5, 8]),
  kind: random() < 0.1 ? null : pick([..."pqrst"]),
  grade: pick(["low", "fair", "good", "top"]),
});

export const ORDERED_GRADE = {
  features: [{ name: "grade", type: "category", categories: ["low", "fair", "good", "top"], ordered: true }],
};
