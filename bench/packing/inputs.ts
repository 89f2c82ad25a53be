// A seeded table of 50 columns, and an XGBoost model over it whose random trees give nearly every row its own region.
import { appendFileSync, writeFileSync } from "node:fs";
import { createRandom, type Random } from "../../src/core/random.ts";

const TREES = 100;
const DEPTH = 6;
const ROWS_PER_WRITE = 5000;
const CATEGORIES = ["north", "east", "south", "west", "abroad"];

/** A column's cell for a draw from 0 to 1. A number's cell is about `top` times the draw. */
interface Kind {
  top?: number;
  cell(draw: number): string | number;
}

const count: Kind = { top: 100, cell: (draw) => Math.floor(100 * draw) };
const money: Kind = { top: 10_000, cell: (draw) => (10_000 * draw).toFixed(2) };
const computed: Kind = { top: 1, cell: (draw) => draw };
const category: Kind = { cell: (draw) => CATEGORIES[Math.floor(CATEGORIES.length * draw)] };

const repeat = (kind: Kind, times: number): Kind[] => new Array(times).fill(kind);

export const COLUMNS = {
  mixed: [...repeat(count, 20), ...repeat(money, 15), ...repeat(computed, 10), ...repeat(category, 5)],
  /** The most memory that numbers can take, since no cell has a short form. */
  "full precision": repeat(computed, 50),
};

export function writeTable(path: string, kinds: readonly Kind[], rowCount: number): void {
  const random = createRandom(1);
  const row = (): string => `${kinds.map(({ cell }) => cell(random())).join(",")}\n`;
  writeFileSync(path, `${kinds.map((_, column) => `x${column}`).join(",")}\n`);
  for (let done = 0; done < rowCount; done += ROWS_PER_WRITE) {
    appendFileSync(path, Array.from({ length: Math.min(ROWS_PER_WRITE, rowCount - done) }, row).join(""));
  }
}

export function writeModel(path: string, kinds: readonly Kind[]): void {
  const inputs = kinds.flatMap(({ top }, column) =>
    top
      ? [{ name: `x${column}`, top }]
      : CATEGORIES.map((level) => ({ name: `x${column}_${level}`, top: 1 })),
  );
  const random = createRandom(2);
  const trees = Array.from({ length: TREES }, () => growTree(inputs, random));
  const learner = {
    feature_names: inputs.map(({ name }) => name),
    learner_model_param: { base_score: "5E-1", num_feature: String(inputs.length), num_class: "0" },
    objective: { name: "binary:logistic" },
    gradient_booster: {
      name: "gbtree",
      model: { gbtree_model_param: { num_trees: String(TREES) }, trees, tree_info: trees.map(() => 0) },
    },
  };
  writeFileSync(path, JSON.stringify({ learner, version: [2, 1, 0] }));
}

/** A full tree, with the children of node `i` at `2i + 1` and `2i + 2`. A leaf's condition is its value. */
function growTree(inputs: readonly { top: number }[], random: Random): object {
  const splitCount = 2 ** DEPTH - 1;
  const indices = Array.from({ length: 2 * splitCount + 1 }, () => Math.floor(random() * inputs.length));
  return {
    tree_param: {},
    left_children: indices.map((_, node) => (node < splitCount ? 2 * node + 1 : -1)),
    right_children: indices.map((_, node) => (node < splitCount ? 2 * node + 2 : -1)),
    split_indices: indices,
    split_conditions: indices.map((input, node) =>
      Math.fround(node < splitCount ? random() * inputs[input].top : random() - 0.5),
    ),
    default_left: indices.map(() => 0),
  };
}
