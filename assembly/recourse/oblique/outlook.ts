// What lies below each node of the trees: the least that it costs to get there, and the scores within reach.
import { LEAF } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Forest } from "../../model/forest";
import { Model } from "../../model/model";
import { Problem } from "../problem/problem";
import { Shape } from "../target/goal";
import { Polytope } from "./polytope";

/** The roundings of a score, beside one for each tree and each term of a leaf. */
const ROUNDINGS: f64 = 8;

@unmanaged
export class Outlook {
  /** For each node, the greatest toll on the way to it. No point that reaches it costs less. */
  readonly floors: Vec<f64>;
  /** How far the model's scores may lie from the exact sums of its leaves. */
  blur: f64 = 0;

  private readonly model: Model;
  private readonly forest: Forest;
  /** For each node and each score that it adds to, the ends of what its leaves within the ceiling add. */
  private readonly lows: Vec<f64>;
  private readonly highs: Vec<f64>;
  private readonly lowScores: Vec<f64>;
  private readonly highScores: Vec<f64>;
  /** The ends of what the leaf last read adds, and its terms' size times their roundings. */
  private low: f64 = 0;
  private high: f64 = 0;
  private doubt: f64 = 0;

  constructor(
    private readonly problem: Problem,
    private readonly polytope: Polytope,
  ) {
    const forest = problem.model.forest;
    this.model = problem.model;
    this.forest = forest;
    this.floors = vec<f64>(forest.nodeCount);
    this.lows = vec<f64>(forest.nodeCount * forest.leafWidth);
    this.highs = vec<f64>(forest.nodeCount * forest.leafWidth);
    this.lowScores = vec<f64>(problem.model.scoreCount);
    this.highScores = vec<f64>(problem.model.scoreCount);
  }

  /** Finds the floors and the blur, once the polytope has been reset. */
  reset(): void {
    const model = this.model;
    const forest = this.forest;
    const floors = this.floors;
    let doubt: f64 = 0;
    for (let tree = 0; tree < forest.treeCount; tree++) {
      let largest: f64 = 0;
      floors[forest.roots[tree]] = 0;
      for (let index = forest.roots[tree], end = forest.endOf(tree); index < end; index++) {
        const node = forest.nodes[index];
        const floor = floors[index];
        if (node.split !== LEAF) {
          floors[index + 1] = floor < Infinity ? max(floor, this.polytope.tollOf(node.split, true)) : floor;
          floors[node.next] = floor < Infinity ? max(floor, this.polytope.tollOf(node.split, false)) : floor;
          continue;
        }
        for (let k = 0; k < forest.leafWidth && floor < Infinity; k++) {
          this.readLeaf(node.next + k);
          largest = max(largest, this.doubt);
        }
      }
      doubt += largest;
    }
    let size: f64 = 0;
    for (let k = 0; k < model.scoreCount; k++)
      size = max(size, abs(model.starts[k] * model.scale) + abs(model.offsets[k]));
    this.blur = model.epsilon * (doubt * abs(model.scale) + (ROUNDINGS + forest.treeCount) * size);
    this.problem.steps -= 10 * forest.nodeCount;
  }

  /** Finds the scores of the leaves whose floors are at most a ceiling, and gives the least floor of the others. */
  survey(ceiling: f64): f64 {
    const forest = this.forest;
    const width = forest.leafWidth;
    let least = Infinity;
    for (let index = forest.nodeCount - 1; index >= 0; index--) {
      const node = forest.nodes[index];
      const floor = this.floors[index];
      const isBeyond = floor > ceiling || floor === Infinity;
      if (isBeyond && floor < least) least = floor;
      for (let k = 0, at = index * width; k < width; k++, at++) {
        if (isBeyond) {
          this.low = Infinity;
          this.high = -Infinity;
        } else if (node.split === LEAF) this.readLeaf(node.next + k);
        else {
          this.low = min(this.lows[at + width], this.lows[node.next * width + k]);
          this.high = max(this.highs[at + width], this.highs[node.next * width + k]);
        }
        this.lows[at] = this.low;
        this.highs[at] = this.high;
      }
    }
    this.problem.steps -= (2 + 3 * width) * forest.nodeCount;
    return least;
  }

  /** Whether the surveyed leaves below these nodes, one of each tree, may meet the target. */
  mayMeet(nodes: Vec<i32>): bool {
    const model = this.model;
    const forest = this.forest;
    const lows = this.lowScores;
    const highs = this.highScores;
    this.problem.steps -= 30 + (3 + 2 * forest.leafWidth) * forest.treeCount;
    lows.copy(model.starts, model.scoreCount);
    highs.copy(model.starts, model.scoreCount);
    for (let tree = 0; tree < forest.treeCount; tree++) {
      const at = nodes[tree] * forest.leafWidth;
      if (this.lows[at] > this.highs[at]) return false;
      for (let k = 0; k < forest.leafWidth; k++) {
        lows[forest.outputs[tree] + k] += this.lows[at + k];
        highs[forest.outputs[tree] + k] += this.highs[at + k];
      }
    }
    for (let k = 0; k < model.scoreCount; k++) {
      const one = lows[k] * model.scale + model.offsets[k];
      const other = highs[k] * model.scale + model.offsets[k];
      lows[k] = min(one, other) - this.blur;
      highs[k] = max(one, other) + this.blur;
    }
    for (let g = 0; g < this.problem.goalCount; g++) {
      const goal = this.problem.goals[g];
      const floor = goal.shape === Shape.Interval ? goal.floor : goal.floor + goal.rivals(lows);
      if (!(highs[goal.score] < floor || lows[goal.score] > goal.ceiling)) return true;
    }
    return false;
  }

  /** The tree whose node leaves its scores the least decided, or −1 if all these nodes are leaves. */
  leastDecided(nodes: Vec<i32>): i32 {
    const forest = this.forest;
    let chosen = -1;
    let widest: f64 = 0;
    for (let tree = 0; tree < forest.treeCount; tree++) {
      if (forest.nodes[nodes[tree]].split === LEAF) continue;
      let spread: f64 = 0;
      for (let k = 0, at = nodes[tree] * forest.leafWidth; k < forest.leafWidth; k++)
        spread += this.highs[at + k] - this.lows[at + k];
      if (chosen >= 0 && spread <= widest) continue;
      chosen = tree;
      widest = spread;
    }
    this.problem.steps -= (2 + forest.leafWidth) * forest.treeCount;
    return chosen;
  }

  /** Reads what one of the leaves' values adds, anywhere in the domain. */
  private readLeaf(leaf: i32): void {
    const linear = this.model.linearLeaves;
    const domain = this.polytope.domain;
    const moves = this.problem.moves;
    const roundings = ROUNDINGS + this.forest.treeCount;
    if (linear === null || linear.terms.readsMissing(leaf, moves.instance, domain.instanceCells)) {
      this.low = this.high = this.forest.leafValues[leaf];
      this.doubt = roundings * abs(this.low);
      return;
    }
    const terms = linear.terms;
    this.low = this.high = linear.constants[leaf];
    let size = abs(this.low);
    for (let term = terms.starts[leaf]; term < terms.starts[leaf + 1]; term++) {
      const f = terms.features[term];
      let least = terms.read(term, moves.instance, domain.instanceCells);
      let most = least;
      if (!terms.readsNumber(term)) {
        for (let cell = moves.grid.starts[f]; cell < moves.grid.starts[f + 1]; cell++) {
          least = min(least, terms.level(term, cell));
          most = max(most, terms.level(term, cell));
        }
      } else if (domain.lows[f] <= domain.highs[f]) {
        least = min(least, domain.lows[f]);
        most = max(most, domain.highs[f]);
      }
      const weight = terms.weights[term];
      this.low += weight * (weight > 0 ? least : most);
      this.high += weight * (weight > 0 ? most : least);
      size += abs(weight) * max(abs(least), abs(most));
      this.problem.steps -= 20;
    }
    this.doubt = (roundings + 2 * (terms.starts[leaf + 1] - terms.starts[leaf])) * size;
  }
}
