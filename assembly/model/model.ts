// A model's prediction. Every plan is judged by this and nothing else.
//
// Trees are summed as their training library sums them, to the last bit. No library fixes the order of a
// network's sums, so those are taken in doubles and rounded once.

import { Family, Link } from "../core/abi";
import { FLOAT32_EPSILON, FLOAT64_EPSILON } from "../core/float";
import { Vec, vec } from "../core/memory";
import { Combinations } from "./combinations";
import { Forest } from "./forest";
import { Hyperplanes } from "./hyperplanes";
import { LinearLeaves } from "./linear-leaves";
import { applyLink, isBinary, ranksByScore } from "./link";
import { Network } from "./network";
import { RowOffset } from "./row-offset";

/** The roundings that a term of a network meets: as it is read, scaled, multiplied and added. */
const NETWORK_ROUNDINGS: f64 = 4;

@unmanaged
export class Model {
  /** The number of classes, or 1 for a value. */
  readonly outputCount: i32;
  /** The latest prediction: its cells, its raw scores, and its value or probabilities. */
  readonly cells: Vec<i32>;
  readonly scores: Vec<f64>;
  readonly outputs: Vec<f64>;
  /** The parts that a plain forest lacks. Each is set once, before the first prediction. */
  network: Network | null = null;
  hyperplanes: Hyperplanes | null = null;
  linearLeaves: LinearLeaves | null = null;
  combinations: Combinations | null = null;
  rowOffset: RowOffset | null = null;

  constructor(
    readonly forest: Forest,
    readonly family: Family,
    readonly link: Link,
    /** What the scores are multiplied by inside a sigmoid. It is positive. */
    readonly steepness: f64,
    readonly single: bool,
    readonly scoreCount: i32,
    /** Score k is (starts[k] + leaves + network) × scale + offsets[k]. */
    readonly starts: Vec<f64>,
    readonly scale: f64,
    readonly offsets: Vec<f64>,
  ) {
    this.outputCount = isBinary(link, scoreCount) ? 2 : scoreCount;
    this.cells = vec<i32>(forest.grid.featureCount);
    this.scores = vec<f64>(scoreCount);
    this.outputs = vec<f64>(scoreCount + 1);
  }

  /** The relative error of one rounding in the model's precision. */
  @inline
  get epsilon(): f64 {
    return this.single ? FLOAT32_EPSILON : FLOAT64_EPSILON;
  }

  /** The hyperplanes of a model that is known to be of the oblique family. */
  @inline
  get planes(): Hyperplanes {
    return changetype<Hyperplanes>(this.hyperplanes);
  }

  /** Whether the scores are the same all over a cell. */
  @inline
  get isStepwise(): bool {
    return this.network === null && this.linearLeaves === null && this.hyperplanes === null;
  }

  /** Where the sum for score k starts, leaving aside any row's offset. */
  bareStart(k: i32): f64 {
    const rowOffset = this.rowOffset;
    return rowOffset === null ? this.starts[k] : rowOffset.bareStart;
  }

  /** Moves `starts` by a row's offset, if the model has one. */
  @inline
  startAt(row: Vec<f64>): void {
    const rowOffset = this.rowOffset;
    if (rowOffset === null) return;
    const start = rowOffset.bareStart + rowOffset.of(row) / this.scale;
    this.starts[0] = this.single ? f64(f32(start)) : start;
  }

  predict(row: Vec<f64>): void {
    this.startAt(row);
    this.forest.grid.locate(row, this.cells);
    if (this.single) this.predictIn<f32>(row);
    else this.predictIn<f64>(row);
  }

  /** Finishes the prediction of a plain forest whose leaves were added to `scores` elsewhere. */
  conclude(): void {
    if (this.single) this.concludeIn<f32>();
    else this.concludeIn<f64>();
  }

  /** Gives the outputs of scores that the caller has changed. */
  updateOutputs(): void {
    if (this.single) applyLink<f32>(this.link, this.steepness, this.scores, this.scoreCount, this.outputs);
    else applyLink<f64>(this.link, this.steepness, this.scores, this.scoreCount, this.outputs);
  }

  /** The prediction of trees with constant leaves, for any row that reaches these nodes. It sets no cells. */
  predictLeaves(leaves: Vec<i32>): void {
    const forest = this.forest;
    this.scores.copy(this.starts, this.scoreCount);
    for (let tree = 0; tree < forest.treeCount; tree++) {
      const leaf = forest.leafValues.from(forest.nodes[leaves[tree]].next);
      if (this.single) forest.addLeaf<f32>(tree, leaf, this.scores);
      else forest.addLeaf<f64>(tree, leaf, this.scores);
    }
    this.conclude();
  }

  /** The latest prediction's most probable class. A tie goes to the first, as in the training libraries. */
  topClass(): i32 {
    const ranks = ranksByScore(this.link) ? this.scores : this.outputs;
    let top = 0;
    for (let k = 1; k < this.outputCount; k++) if (ranks[k] > ranks[top]) top = k;
    return top;
  }

  /**
   * The gradient of Σ weights[k] × score k at the row last predicted, with every tree held in its leaf. `slopes`
   * gets each number's derivative. `entries` gets a value for each cell of a category, and the difference of two
   * is, to first order, what going from one to the other brings. The rest of both is 0.
   */
  gradient(row: Vec<f64>, weights: Vec<f64>, slopes: Vec<f64>, entries: Vec<f64>): void {
    const grid = this.forest.grid;
    const network = this.network;
    const linearLeaves = this.linearLeaves;
    slopes.clear(grid.featureCount);
    entries.clear(grid.cellCount);
    if (network !== null) network.addGradient(this.cells, weights, slopes, entries);
    if (linearLeaves !== null) linearLeaves.addGradient(row, this.cells, weights, slopes, entries);
    for (let f = 0; f < grid.featureCount; f++) slopes[f] *= this.scale;
    for (let cell = 0; cell < grid.cellCount; cell++) entries[cell] *= this.scale;
  }

  /** How far the training library's scores may well lie from those of the row last predicted. An estimate. */
  doubt(row: Vec<f64>): f64 {
    const network = this.network;
    if (network === null) return 0;
    return NETWORK_ROUNDINGS * this.epsilon * abs(this.scale) * network.magnitude(row, this.cells);
  }

  private predictIn<T>(row: Vec<f64>): void {
    const scores = this.scores;
    scores.copy(this.starts, this.scoreCount);
    const linearLeaves = this.linearLeaves;
    const hyperplanes = this.hyperplanes;
    if (linearLeaves !== null) linearLeaves.addLeaves<T>(row, this.cells, scores);
    else if (hyperplanes !== null) hyperplanes.addLeaves<T>(row, this.cells, scores);
    else this.forest.addLeaves<T>(this.cells, scores);
    const combinations = this.combinations;
    if (combinations !== null) combinations.addLeaves<T>(row, this.cells, scores);
    const network = this.network;
    if (network !== null) {
      const sums = network.forward(row, this.cells);
      for (let k = 0; k < this.scoreCount; k++) scores[k] += sums[k];
    }
    this.concludeIn<T>();
  }

  @inline
  private concludeIn<T>(): void {
    const scores = this.scores;
    for (let k = 0; k < this.scoreCount; k++) {
      scores[k] = f64(<T>scores[k] * <T>this.scale + <T>this.offsets[k]);
    }
    applyLink<T>(this.link, this.steepness, scores, this.scoreCount, this.outputs);
  }
}
