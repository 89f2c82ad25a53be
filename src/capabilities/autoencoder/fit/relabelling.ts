// Gives each split of a forest a stand-in that tests one dimension of a code (Vu et al. 2025, §4.2): the one that best
// tells, by Gini impurity, which way the rows that reach the split go.
import { LEAF } from "../../../../assembly/core/abi.ts";
import type { Session } from "../../../fit/session.ts";
import type { FlatForest } from "../../../kernel/layout.ts";
import type { FlatAutoencoder } from "../kernel.ts";
import type { Routes } from "./routing.ts";

/** The stand-ins learn from the first so many rows. */
const MOST_ROWS = 8192;
export const TREES_PER_STEP = 8;

interface StandIn {
  merit: number;
  axis: number;
  threshold: number;
}

export async function relabel(
  { treeRoots, nodes }: FlatForest,
  routes: Routes,
  coordinates: readonly Float64Array[],
  session: Session,
): Promise<Pick<FlatAutoencoder, "axes" | "thresholds">> {
  const rowCount = Math.min(routes[0].length, MOST_ROWS);
  const sorted = coordinates.map((own) =>
    Int32Array.from(Array(rowCount).keys()).sort((a, b) => own[a] - own[b]),
  );
  const axes = new Int32Array(nodes.length / 2);
  const thresholds = new Float64Array(axes.length);
  const goesLeft = new Uint8Array(rowCount);
  const spare = new Int32Array(rowCount);

  /** `orders` has the node's rows in the order of each dimension. */
  function visit(node: number, leaves: Int32Array, orders: Int32Array[]): void {
    if (nodes[2 * node] === LEAF) return;
    const right = nodes[2 * node + 1];
    let lefts = 0;
    for (const row of orders[0]) {
      goesLeft[row] = Number(leaves[row] < right);
      lefts += goesLeft[row];
    }
    // Until a test does better, every code goes where most rows do.
    const best = { merit: 0, axis: Number(2 * lefts < orders[0].length), threshold: Number.MAX_VALUE };
    for (const [k, order] of orders.entries()) {
      improve(best, k, coordinates[k], order, goesLeft, lefts);
      partition(order, goesLeft, spare);
    }
    axes[node] = best.axis;
    thresholds[node] = best.threshold;
    visit(
      node + 1,
      leaves,
      orders.map((order) => order.subarray(0, lefts)),
    );
    visit(
      right,
      leaves,
      orders.map((order) => order.subarray(lefts)),
    );
  }

  for (const [tree, root] of treeRoots.entries()) {
    visit(
      root,
      routes[tree],
      sorted.map((order) => order.slice()),
    );
    if (tree % TREES_PER_STEP === 0) await session.advance(1);
  }
  return { axes, thresholds };
}

/** Tries each threshold of one dimension. The fall in Gini impurity is in proportion to `merit`. */
function improve(
  best: StandIn,
  dimension: number,
  values: Float64Array,
  order: Int32Array,
  goesLeft: Uint8Array,
  lefts: number,
): void {
  const { length } = order;
  for (let below = 1, leftsBelow = 0; below < length; below++) {
    leftsBelow += goesLeft[order[below - 1]];
    const excess = leftsBelow * length - lefts * below;
    const pairs = below * (length - below);
    if (excess * excess <= best.merit * pairs || values[order[below - 1]] === values[order[below]]) continue;
    best.merit = (excess * excess) / pairs;
    best.axis = 2 * dimension + Number(excess < 0);
    best.threshold = Math.fround((values[order[below - 1]] + values[order[below]]) / 2);
  }
}

/** Puts the rows that go left first, and keeps the order on each side. */
function partition(order: Int32Array, goesLeft: Uint8Array, spare: Int32Array): void {
  let [lefts, rights] = [0, 0];
  for (let i = 0; i < order.length; i++) {
    const row = order[i];
    order[lefts] = row;
    spare[rights] = row;
    lefts += goesLeft[row];
    rights += 1 - goesLeft[row];
  }
  order.set(spare.subarray(0, rights), lefts);
}
