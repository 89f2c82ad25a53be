// The scores of every point that differs from one point in a single feature, in one pass over the forest.
//
// Changing a feature can only matter to a tree from the first node on the point's path that tests it. From there
// each leaf that the feature can reach owns a run of its cells, and runs are summed as differences.
import { LEAF } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Forest } from "../../model/forest";
import { Model } from "../../model/model";
import { Moves } from "../problem/moves";

@unmanaged
export class Neighbours {
  /** The point's own scores, summed in doubles. */
  readonly scores: Vec<f64>;
  /** The number of nodes and cells visited so far. */
  visits: f64 = 0;

  private readonly forest: Forest;
  /** A row of scores for each cell. */
  private readonly table: Vec<f64>;
  /** For each feature, the last tree whose path tested it. */
  private readonly seenIn: Vec<i32>;

  constructor(
    private readonly model: Model,
    private readonly moves: Moves,
    /** The point. Its owner changes it between passes. */
    private readonly cells: Vec<i32>,
  ) {
    const grid = model.forest.grid;
    this.forest = model.forest;
    this.scores = vec<f64>(model.scoreCount);
    this.table = vec<f64>((grid.cellCount + 1) * model.scoreCount);
    this.seenIn = vec<i32>(grid.featureCount);
  }

  /** The scores once a cell's feature has gone to it. Only cells within reach are filled in. */
  @inline
  scoresAt(cell: i32): Vec<f64> {
    return this.table.from(cell * this.model.scoreCount);
  }

  scan(): void {
    const forest = this.forest;
    const model = this.model;
    const count = model.scoreCount;
    this.table.clear((forest.grid.cellCount + 1) * count);
    this.seenIn.clear(forest.grid.featureCount);
    this.scores.copy(model.starts, count);
    for (let tree = 0; tree < forest.treeCount; tree++) this.scanTree(tree);

    for (let k = 0; k < count; k++) {
      const score = this.scores[k] * model.scale + model.offsets[k];
      this.scores[k] = score;
      let change: f64 = 0;
      for (let at = k; at < forest.grid.cellCount * count; at += count) {
        change += this.table[at];
        this.table[at] = score + change * model.scale;
      }
    }
    this.visits += forest.grid.cellCount * count;
  }

  private scanTree(tree: i32): void {
    const forest = this.forest;
    const moves = this.moves;
    const own = forest.leafFrom(forest.roots[tree], this.cells);
    const output = forest.outputs[tree];
    for (let k = 0; k < forest.leafWidth; k++) this.scores[output + k] += own[k];

    for (let index = forest.roots[tree]; forest.nodes[index].split !== LEAF; this.visits += 2) {
      const node = forest.nodes[index];
      const split = forest.splits[node.split];
      const f = split.feature;
      if (this.seenIn[f] !== tree + 1 && moves.lows[f] <= moves.highs[f]) {
        this.seenIn[f] = tree + 1;
        if (forest.unordered[f]) this.tryEachCell(index, f, own, output);
        else this.spread(index, f, forest.grid.starts[f], forest.grid.missingCell(f), own, output);
      }
      index = split.goesLeft(this.cells[f]) ? index + 1 : node.next;
    }
  }

  /** Hands the cells from `first` up to `end` of an ordered feature to the leaves that they reach. */
  private spread(start: i32, feature: i32, first: i32, end: i32, own: Vec<f64>, output: i32): void {
    const forest = this.forest;
    let index = start;
    let from = first;
    for (; forest.nodes[index].split !== LEAF; this.visits++) {
      const node = forest.nodes[index];
      const split = forest.splits[node.split];
      if (split.feature !== feature) {
        index = select(index + 1, node.next, split.goesLeft(this.cells[split.feature]));
      } else if (end <= split.cut + 1) {
        index++;
      } else {
        if (from <= split.cut) this.spread(index + 1, feature, from, split.cut + 1, own, output);
        from = max(from, split.cut + 1);
        index = node.next;
      }
    }
    this.addRun(from, end, forest.leafValues.from(forest.nodes[index].next), own, output);
  }

  private tryEachCell(start: i32, feature: i32, own: Vec<f64>, output: i32): void {
    const grid = this.forest.grid;
    const kept = this.cells[feature];
    for (let cell = grid.starts[feature]; cell < grid.starts[feature + 1]; cell++) {
      if (this.moves.costs[cell] === Infinity) continue;
      this.cells[feature] = cell;
      this.addRun(cell, cell + 1, this.forest.leafFrom(start, this.cells), own, output);
      this.visits += 3;
    }
    this.cells[feature] = kept;
  }

  @inline
  private addRun(first: i32, end: i32, leaf: Vec<f64>, own: Vec<f64>, output: i32): void {
    const opens = this.scoresAt(first).from(output);
    const closes = this.scoresAt(end).from(output);
    for (let k = 0; k < this.forest.leafWidth; k++) {
      opens[k] += leaf[k] - own[k];
      closes[k] -= leaf[k] - own[k];
    }
  }
}
