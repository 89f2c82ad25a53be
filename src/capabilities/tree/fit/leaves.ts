import { RowCodec } from "../../../table/row-codec.ts";
import type { Mean, TreeLeaf } from "../part.ts";
import { estimatorOf } from "../reading.ts";
import type { Aim } from "./aim.ts";
import type { Searcher } from "./kernel.ts";
import { type ScaledTerm, unscale } from "./terms.ts";

/** What fits a linear leaf. */
interface Lasso {
  searcher: Searcher;
  terms: readonly ScaledTerm[];
  penalty: number;
}

/** Makes a leaf from its rows, in the user's own units. */
export class LeafMaker {
  readonly #aim: Aim;
  readonly #classes: readonly string[];
  readonly #codec: RowCodec;
  readonly #lasso?: Lasso;

  constructor(aim: Aim, lasso?: Lasso) {
    const { classes = [], features } = aim.labelled.schema;
    this.#aim = aim;
    this.#classes = classes;
    this.#codec = new RowCodec(features);
    this.#lasso = lasso;
  }

  of(rows: Int32Array): TreeLeaf {
    if (this.#aim.loss === "Squares") return this.#meanOf(rows, 0);
    return this.#aim.loss === "Errors" ? this.#classify(rows) : this.#prescribe(rows);
  }

  #classify(rows: Int32Array): TreeLeaf {
    const { groups, weights } = this.#aim.targets;
    const sums = this.#classes.map(() => 0);
    for (const row of rows) sums[groups[row]] += weights[row];
    const total = sums.reduce((sum, weight) => sum + weight, 0);
    const shares = sums.map((sum) => sum / total);
    // As a model with one score has it, so that the two agree in a tie.
    if (shares.length === 2) shares[0] = 1 - shares[1];
    return { rows: rows.length, class: this.#classes[shares.indexOf(Math.max(...shares))], shares };
  }

  #prescribe(rows: Int32Array): TreeLeaf {
    const { labelled, targets, standard, minTreated } = this.#aim;
    const treated = this.#classes.map((_, group) => rows.filter((row) => targets.groups[row] === group));
    const enough = Math.min(minTreated, Math.max(...treated.map(({ length }) => length)));
    const outcomes = treated.map((own, group) => (own.length < enough ? null : this.#meanOf(own, group)));
    const losses = outcomes.map((mean) => {
      if (!mean) return Infinity;
      const estimate = estimatorOf(mean, this.#codec);
      return rows.reduce((sum, row) => sum + estimate((f) => labelled.entries[f][row]), 0) / standard.spread;
    });
    return { rows: rows.length, class: this.#classes[losses.indexOf(Math.min(...losses))], outcomes };
  }

  #meanOf(rows: Int32Array, group: number): Mean {
    const { labelled, standard } = this.#aim;
    const first = labelled.labels[rows[0]];
    const value = first + rows.reduce((sum, row) => sum + (labelled.labels[row] - first), 0) / rows.length;
    if (!this.#lasso) return { rows: rows.length, value };
    const { searcher, terms, penalty } = this.#lasso;
    const [constant, ...weights] = searcher.regress(rows, penalty, group).map((one) => one * standard.spread);
    const weighted = terms.map((term, t) => ({ term, weight: weights[t] }));
    const formula = unscale(weighted, standard.centre + constant);
    return { rows: rows.length, value, ...(formula.terms.length > 0 && { formula }) };
  }
}
