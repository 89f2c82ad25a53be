// The gradient of a set's loss by each feature's membership, for a model with dense layers.
//
// Membership between 0 and 1 blends what a feature's two values add to the first layer, as a mask blends embeddings
// in Hase, Xie and Bansal (2021). That holds for a category and for a missing value as it does for a number.
import { LARGEST_AMOUNT } from "../core/abi";
import { Vec } from "../core/memory";
import { dot } from "../core/vectors";
import { applyLink } from "../model/link";
import { Network } from "../model/network";
import { GRADIENT_COST } from "./abi";
import { SetSearch } from "./set-search";

/** Scores are nudged by this to see how the output depends on them. */
const NUDGE: f64 = 1e-4;

@unmanaged
export class SetGradient {
  /** By feature, at the set last taken. */
  slopes!: Vec<f64>;

  private search!: SetSearch;
  private network!: Network;
  private scoreSlopes!: Vec<f64>;
  private outputs!: Vec<f64>;

  static create(search: SetSearch): SetGradient {
    const gradient = search.arena.object<SetGradient>();
    const model = search.removal.model;
    gradient.slopes = search.arena.vec<f64>(search.featureCount);
    gradient.search = search;
    gradient.network = changetype<Network>(model.network);
    gradient.scoreSlopes = search.arena.vec<f64>(model.scoreCount);
    gradient.outputs = search.arena.vec<f64>(model.outputCount);
    return gradient;
  }

  /** Gives the set's loss too, and takes its cost from the budget. */
  takeAt(set: Vec<i32>): f64 {
    const removal = this.search.removal;
    const slopes = this.slopes;
    let sum: f64 = 0;
    slopes.clear(removal.featureCount);
    for (let filler = 0; filler < removal.fillerCount; filler++) {
      removal.predict(set, filler);
      sum += removal.model.outputs[removal.output];
      this.differentiateLink();
      this.network.carryBack(this.scoreSlopes);
      const inside = removal.inside(filler);
      const outside = removal.outside(filler);
      for (let f = 0; f < removal.featureCount; f++) {
        if (inside[f] !== outside[f]) slopes[f] += this.effectOf(f, inside[f]) - this.effectOf(f, outside[f]);
      }
    }
    const mean = sum / removal.fillerCount;
    const factor = (removal.lossSlopeAt(mean) * removal.model.scale) / removal.fillerCount;
    for (let f = 0; f < removal.featureCount; f++) {
      const slope = factor * slopes[f];
      slopes[f] = abs(slope) < LARGEST_AMOUNT ? slope : 0;
    }
    this.search.budget -= GRADIENT_COST;
    return removal.lossAt(mean);
  }

  private differentiateLink(): void {
    const scores = this.search.removal.model.scores;
    for (let k = 0; k < this.search.removal.model.scoreCount; k++) {
      const score = scores[k];
      scores[k] = score + NUDGE;
      const raised = this.output();
      scores[k] = score - NUDGE;
      this.scoreSlopes[k] = (raised - this.output()) / (2 * NUDGE);
      scores[k] = score;
    }
  }

  private output(): f64 {
    const model = this.search.removal.model;
    applyLink<f64>(model.link, model.steepness, model.scores, model.scoreCount, this.outputs);
    return this.outputs[this.search.removal.output];
  }

  /** What a value adds to the first layer, along the derivatives that were carried back to it. */
  private effectOf(feature: i32, value: f64): f64 {
    const network = this.network;
    const layer = network.layers[0];
    const cell = network.grid.cellOf(feature, value);
    return dot(layer.row(cell), layer.carried, layer.width) * (network.isSloped(feature, cell) ? value : 1);
  }
}
