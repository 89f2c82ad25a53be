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

function reach(node, row) {
  if (node.kind === "leaf") return node;
  return reach(routeOf(node)(entries[node.input][row]) ? node.left : node.right, row);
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
