// Seeded jobs of every kind that has a shader. They need no file, and nothing but Node.

import { Link } from "../../dist/assembly/core/abi.js";
import { createRandom } from "../../dist/src/core/random.js";
import { encodeBundle } from "../../dist/src/library/bundles.js";
import type { OperationName } from "../../dist/src/library/operations.js";
import { compileModel } from "../../dist/src/model/compile.js";
import type { SourceModel, SourceNode } from "../../dist/src/model/source.js";
import { findLiveRegions } from "../../dist/src/pack/live-regions.js";
import type { Order } from "../../dist/src/pool/solver/index.js";
import type { Feature } from "../../dist/src/table/feature.js";

export const FOREST = { trees: 300, depth: 6, features: 20, regions: 20_000 };
/** Thresholds lie on a grid, as those of a model that was trained on histograms do. */
const BINS = 64;

const random = createRandom(1);
const below = (count: number): number => Math.floor(random() * count);
const times = <Item>(length: number, make: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => make(index));

export const sample = (count: number, shift = 0): number[][] =>
  times(count, () => times(FOREST.features, () => random() + shift));

function randomNode(depth: number): SourceNode {
  if (depth === 0) return { kind: "leaf", values: [Math.fround((random() - 0.5) / 4)] };
  const [left, right] = [randomNode(depth - 1), randomNode(depth - 1)];
  const atMost = (1 + below(BINS - 1)) / BINS;
  return { kind: "threshold", input: below(FOREST.features), atMost, missingLeft: false, left, right };
}

/** A maker of orders for a random binary forest, with live regions. */
export async function forestOrders(): Promise<(operation: OperationName, request: unknown) => Order> {
  const features = times(
    FOREST.features,
    (f): Feature => ({ name: `x${f}`, type: "number", min: 0, max: 1, scale: 0.25 }),
  );
  const source: SourceModel = {
    format: "Random",
    kind: "trees",
    inputs: features.map(({ name }) => ({ name })),
    named: true,
    link: Link.Logistic,
    precision: "single",
    start: [0],
    scale: 1,
    offset: [0],
    trees: times(FOREST.trees, () => ({ output: 0, root: randomNode(FOREST.depth) })),
  };
  const model = compileModel(
    source,
    features,
    times(features.length, (feature) => ({ feature })),
  );
  const table = sample(FOREST.regions);
  const rows = { count: table.length, read: (row: number, into: Float64Array) => into.set(table[row]) };
  const regions = await findLiveRegions(model, features, rows, {});
  const bytes = await encodeBundle({ features, classes: ["no", "yes"], constraints: {}, model, regions });
  return (operation, request) => ({
    kind: "operation",
    operation,
    version: "1",
    bundle: async () => bytes,
    request,
  });
}

/** A trial of two arms, whose outcomes differ by 2. */
export function fitOrder(rows: number): Order {
  const lines = times(rows, (row) => {
    const [x, z] = [row % 2, random()];
    return [x, z, 2 * x + z + random() - random()].join();
  });
  const data = ["x,z,y", ...lines].join("\n");
  return { kind: "fit", options: { method: "quantile", data, treatment: "x", outcome: "y" } };
}
