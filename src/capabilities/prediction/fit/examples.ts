// A labelled table as a network's batches: a column for each slot of its design, and the targets.
//
// Counterfactual training (Hase, Xie and Bansal 2021, §4) doubles each batch with copies of its rows that keep their
// labels and only a few of their features. The rest are missing, which has a column of its own in every feature.

import { createRandom, type Random, shuffle } from "../../../core/random.ts";
import { type Labelled, rowsOf } from "../../../fit/labelled.ts";
import { designOf } from "../../../fit/regression/sample.ts";
import { type Standard, standardOf } from "../../../fit/standard.ts";
import { type Design, slotCount, writeInputs } from "../../../model/design.ts";
import { rowOf, tensor } from "../../../nn/tensors.ts";
import type { Tensor } from "../../../tensor/program.ts";

/** The paper's shares of the features that a copy keeps. */
const KEPT_SHARES = [0.05, 0.1, 0.2, 0.5];

export class Examples {
  readonly design: Design;
  readonly inputCount: number;
  /** 0 where the label is a value. */
  readonly classCount: number;
  /** The units in which the network gives a value. */
  readonly standard: Standard;
  readonly #labelled: Labelled;
  readonly #isCounterfactual: boolean;

  constructor(labelled: Labelled, label: string, isCounterfactual: boolean) {
    const withGap = (entries: Float64Array): Float64Array => Float64Array.from([...entries, Number.NaN]);
    this.design = designOf(
      isCounterfactual ? { ...labelled, entries: labelled.entries.map(withGap) } : labelled,
    );
    this.inputCount = slotCount(this.design);
    this.classCount = labelled.schema.classes?.length ?? 0;
    this.standard = this.classCount > 0 ? { centre: 0, spread: 1 } : standardOf(labelled.labels, label);
    this.#labelled = labelled;
    this.#isCounterfactual = isCounterfactual;
  }

  /** Without `random`, the same rows always lose the same features, so that held-out scores can be compared. */
  batch(rows: readonly number[], random: Random = createRandom(rows[0])): Tensor[] {
    const all = this.#isCounterfactual ? [...rows, ...rows] : rows;
    const { features } = this.#labelled.schema;
    const table = rowsOf(this.#labelled);
    const inputs = tensor([all.length, this.inputCount]);
    const row = new Float64Array(features.length);
    const order = [...row.keys()];
    for (let at = 0; at < all.length; at++) {
      table.read(all[at], row);
      if (at >= rows.length) removeMost(row, order, random);
      const own = rowOf(inputs, at);
      own[0] = 1;
      writeInputs(this.design, features, row, own);
    }
    return [inputs, this.#targets(all)];
  }

  #targets(rows: readonly number[]): Tensor {
    const { labels } = this.#labelled;
    const { centre, spread } = this.standard;
    return this.classCount > 0
      ? tensor([rows.length, this.classCount], (at, k) => Number(labels[rows[at]] === k))
      : tensor([rows.length, 1], (at) => (labels[rows[at]] - centre) / spread);
  }
}

/** `order` holds every feature once. */
function removeMost(row: Float64Array, order: number[], random: Random): void {
  const share = KEPT_SHARES[Math.floor(random() * KEPT_SHARES.length)];
  shuffle(order, random);
  for (let at = Math.ceil(share * row.length); at < row.length; at++) row[order[at]] = Number.NaN;
}
