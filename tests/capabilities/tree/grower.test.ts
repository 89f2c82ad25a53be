import { describe, expect, test } from "vitest";
import { Grower } from "../../../src/capabilities/autoencoder/fit/grower-kernel.ts";
import { createRandom } from "../../../src/core/random.ts";
import { classTargets, rankTable, valueTargets } from "../../../src/fit/ranked-table.ts";
import { routeOf } from "../../../src/model/cuts.ts";

const COUNT = 3000;
const random = createRandom(1);
const column = (draw) => Float64Array.from({ length: COUNT }, (_, row) => draw(row));
const features = [
  { name: "x", type: "number" },
  { name: "gappy", type: "number" },
  { name: "kind", type: "category", categories: [..."abcdef"] },
];
const entries = [
  column(random),
  column(() => (random() < 0.2 ? Number.NaN : Math.floor(random() * 9))),
  column(() => (random() < 0.1 ? Number.NaN : Math.floor(random() * 6))),
];
const table = rankTable(features, entries);
const rows = [...Array(COUNT).keys()];
const leafOf = (own) => ({ kind: "leaf", rows: [...own] });
const leaves = (node) => (node.kind === "leaf" ? [node] : [...leaves(node.left), ...leaves(node.right)]);

function reach(node, row, columns = entries) {
  if (node.kind === "leaf") return node;
  return reach(routeOf(node)(columns[node.input][row]) ? node.left : node.right, row, columns);
}

describe("the greedy grower", () => {
  test("finds a set of categories, and the side for missing values", async () => {
    const labels = column((row) => Number([1, 4].includes(entries[2][row]) && !(entries[1][row] > 5)));
    const grower = await Grower.create(table, classTargets(labels, 2));
    const root = grower.grow({ rows, seed: 0, tries: 3 }, leafOf);
    expect(leaves(root).map((leaf) => new Set(leaf.rows.map((row) => labels[row])).size)).toEqual([1, 1, 1]);
  });

  test("gives splits that send each row to its leaf, and the same tree for a seed", async () => {
    const grower = await Grower.create(table, valueTargets(column(() => random() - 0.5)));
    const growth = { rows: rows.map(() => Math.floor(random() * COUNT)), seed: 7, tries: 1, minLeaf: 5 };
    const root = grower.grow(growth, leafOf);
    expect(leaves(root).length).toBeGreaterThan(300);
    for (const leaf of leaves(root)) {
      expect(leaf.rows.length).toBeGreaterThanOrEqual(5);
      expect(leaf.rows.every((row) => reach(root, row) === leaf)).toBe(true);
    }
    expect(grower.grow({ ...growth, seed: 8 }, leafOf)).not.toEqual(root);
    expect(grower.grow(growth, leafOf)).toEqual(root);
  });
});

describe("a category of 2,000 levels", () => {
  const wide = { name: "zip", type: "category", categories: [...Array(2000).keys()] };
  const columns = [entries[0], column(() => (random() < 0.05 ? Number.NaN : Math.floor(random() * 2000)))];
  const targets = valueTargets(column(() => random() - 0.5));
  const SET_BYTES = 252;
  const setsOf = (node) =>
    node.kind === "leaf" ? [] : [...(node.codes ? [node] : []), ...setsOf(node.left), ...setsOf(node.right)];
  async function grow(setBytes) {
    const grower = await Grower.create(rankTable([features[0], wide], columns), targets);
    return grower.grow({ rows, seed: 1, tries: 2, minLeaf: 5, setBytes }, leafOf);
  }

  test("takes no more than its room, and other features split the rest", async () => {
    expect(setsOf(await grow(Infinity)).length).toBeGreaterThan(200);
    const root = await grow(40 * SET_BYTES);
    expect(setsOf(root).length).toBeGreaterThan(20);
    expect(setsOf(root).length).toBeLessThanOrEqual(40);
    expect(Math.max(...setsOf(root).map(({ codes }) => codes.length))).toBeLessThan(1010);
    expect(leaves(root).length).toBeGreaterThan(300);
    for (const leaf of leaves(root))
      expect(leaf.rows.every((row) => reach(root, row, columns) === leaf)).toBe(true);
  });

  test("has room for one split at the least", async () => {
    expect(setsOf(await grow(0))).toHaveLength(1);
  });
});
