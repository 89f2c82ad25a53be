// An adversarial random forest (Watson et al. 2023). A forest learns to tell the table's rows from made-up ones, whose
// features are at first drawn independently. New rows are then made up within its leaves, and a new forest tries again.
// When that one fails, the features are about independent within the leaves of the one before, which is the result.

import type { Random } from "../../../core/random.ts";
import { classTargets, inputsOf, rankTable } from "../../../fit/ranked-table.ts";
import type { Session } from "../../../fit/session.ts";
import type { FlatForest } from "../../../kernel/layout.ts";
import { compileForest } from "../../../model/compile-forest.ts";
import type { SourceLeaf, SourceTree } from "../../../model/source.ts";
import type { Feature } from "../../../table/feature.ts";
import { Grower } from "./grower-kernel.ts";
import { columnsOf, type Routes, routeRows } from "./routing.ts";

const MOST_ROUNDS = 6;
/** The trees of one round. The final forest is grown on the winning round's table, at the size that was asked for. */
const ROUND_TREES = 24;
/** A forest that is right no more often than this has been fooled. */
const FOOLED = 0.52;
/** The most rows that one tree learns from. */
const MOST_DRAWS = 24_000;

export interface Growth {
  trees: number;
  minLeaf: number;
  /** Each tree's room for splits on categories of many levels. */
  setBytes: number;
}

interface Round {
  grower: Grower;
  /** Out of bag. */
  accuracy: number;
  /** Of the real rows. */
  routes: Routes;
}

interface Grown {
  forest: FlatForest;
  /** For each tree, 1 for a row that it learnt from. */
  bags: Uint8Array[];
}

export function adversarialSteps({ trees }: Growth): number {
  return MOST_ROUNDS * ROUND_TREES + trees;
}

export async function growAdversarially(
  features: readonly Feature[],
  real: readonly Float64Array[],
  { trees, minLeaf, setBytes }: Growth,
  session: Session,
): Promise<{ forest: FlatForest; accuracies: number[] }> {
  const { random } = session;
  const labels = Array.from({ length: 2 * real.length }, (_, row) => Number(row < real.length));
  const tries = Math.max(2, Math.ceil(Math.sqrt(features.length)));
  const leafOf = (rows: Int32Array): SourceLeaf => ({
    kind: "leaf",
    values: [rows.reduce((sum, row) => sum + labels[row], 0) / rows.length],
  });

  async function grow(grower: Grower, count: number): Promise<Grown> {
    const [grown, bags]: [SourceTree[], Uint8Array[]] = [[], []];
    const rows = new Int32Array(Math.min(labels.length, MOST_DRAWS));
    while (grown.length < count) {
      const bag = new Uint8Array(labels.length);
      for (let i = 0; i < rows.length; i++) {
        rows[i] = random() * labels.length;
        bag[rows[i]] = 1;
      }
      grown.push({
        output: 0,
        root: grower.grow({ rows, seed: random() * 2 ** 32, tries, minLeaf, setBytes }, leafOf),
      });
      bags.push(bag);
      await session.advance(1);
    }
    return { forest: compileForest(grown, inputsOf(features).bindings).forest, bags };
  }

  async function runRound(madeUp: readonly Float64Array[]): Promise<Round> {
    const rows = [...real, ...madeUp];
    const grower = await Grower.create(rankTable(features, columnsOf(rows)), classTargets(labels, 2));
    const grown = await grow(grower, ROUND_TREES);
    const routes = await routeRows(grown.forest, rows);
    const accuracy = accuracyOutOfBag(grown, routes, labels);
    return { grower, accuracy, routes: routes.map((leaves) => leaves.subarray(0, real.length)) };
  }

  let best = await runRound(makeUp(real, [new Int32Array(real.length)], random));
  const accuracies = [best.accuracy];
  while (best.accuracy > FOOLED && accuracies.length < MOST_ROUNDS) {
    const next = await runRound(makeUp(real, best.routes, random));
    accuracies.push(next.accuracy);
    if (next.accuracy <= FOOLED || next.accuracy >= best.accuracy) break;
    best = next;
  }
  await session.advance((MOST_ROUNDS - accuracies.length) * ROUND_TREES);
  return { forest: (await grow(best.grower, trees)).forest, accuracies };
}

/** A row for each real one, each of whose features is that of a random row in its leaf of one tree. */
function makeUp(real: readonly Float64Array[], routes: Routes, random: Random): Float64Array[] {
  const members = routes.map((leaves) => {
    const byLeaf: number[][] = [];
    for (const [row, leaf] of leaves.entries()) {
      byLeaf[leaf] ??= [];
      byLeaf[leaf].push(row);
    }
    return byLeaf;
  });
  return real.map((entries, row) => {
    const tree = row % routes.length;
    const sameLeaf = members[tree][routes[tree][row]];
    return entries.map((_, f) => real[sameLeaf[Math.floor(random() * sameLeaf.length)]][f]);
  });
}

function accuracyOutOfBag({ forest, bags }: Grown, routes: Routes, labels: readonly number[]): number {
  const { nodes, leafValues } = forest;
  const leanings = new Float64Array(labels.length);
  for (const [tree, leaves] of routes.entries()) {
    for (let row = 0; row < labels.length; row++) {
      if (!bags[tree][row]) leanings[row] += leafValues[nodes[2 * leaves[row] + 1]] - 0.5;
    }
  }
  const right = labels.reduce((sum, label, row) => sum + Number(leanings[row] > 0 === (label === 1)), 0);
  return right / labels.length;
}
