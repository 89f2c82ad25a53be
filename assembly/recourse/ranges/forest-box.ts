// A box around a plan in which every point meets the target, grown greedily one changed feature at a time.
//
// A box is proved by the least and the greatest leaf that each tree can reach in it. Rounding is monotonic, so
// summing those in the model's own precision and order bounds the scores that it would compute. Where the bounds
// do not settle the matter the box is cut at a split, and both parts are proved.
import { LEAF, MAX_DEPTH } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Forest, Split } from "../../model/forest";
import { applyLink } from "../../model/link";
import { Problem } from "../problem/problem";

const NO_FEATURE = -1;
/** A link may fail to be monotonic by a few roundings. */
const LINK_ROUNDINGS: f64 = 16;
const STEPS_PER_NODE: f64 = 6;

@unmanaged
export class ForestBox {
  private readonly forest: Forest;
  /** Each feature's usable cells, listed from its first cell's place on. The box has those from `firsts` to `ends`. */
  private readonly listed: Vec<i32>;
  private readonly firsts: Vec<i32>;
  private readonly ends: Vec<i32>;

  /** The bounds of each score, and those of the tree in hand. */
  private readonly lows: Vec<f64>;
  private readonly highs: Vec<f64>;
  private readonly leastLeaf: Vec<f64>;
  private readonly mostLeaf: Vec<f64>;
  /** A feature that the box leaves on both sides of a split, and a place in its list to cut it at. */
  private cutFeature: i32 = 0;
  private cutPlace: i32 = 0;

  constructor(private readonly problem: Problem) {
    const forest = problem.model.forest;
    this.forest = forest;
    this.listed = vec<i32>(forest.grid.cellCount);
    this.firsts = vec<i32>(problem.featureCount);
    this.ends = vec<i32>(problem.featureCount);
    this.lows = vec<f64>(problem.model.scoreCount);
    this.highs = vec<f64>(problem.model.scoreCount);
    this.leastLeaf = vec<f64>(forest.leafWidth);
    this.mostLeaf = vec<f64>(forest.leafWidth);
  }

  /** Grows the box around a valid row while the problem has steps, and writes it to the problem's `validRanges`. */
  grow(row: Vec<f64>): void {
    const problem = this.problem;
    const grid = this.forest.grid;
    for (let f = 0; f < problem.featureCount; f++) {
      this.firsts[f] = grid.starts[f];
      this.ends[f] = grid.starts[f] + 1;
      this.listed[grid.starts[f]] = grid.cellOf(f, row[f]);
    }
    for (let f = 0; f < problem.featureCount; f++) {
      if (!problem.moves.isChange(f, row[f])) continue;
      if (problem.moves.isCategory[f]) this.growSet(f);
      else this.growInterval(f);
    }
  }

  private growSet(feature: i32): void {
    const grid = this.forest.grid;
    const moves = this.problem.moves;
    const first = this.firsts[feature];
    let end = first + 1;
    for (let cell = first; cell < grid.missingCell(feature); cell++) {
      if (cell === this.listed[first] || moves.costs[cell] === Infinity) continue;
      this.listed[end] = cell;
      if (moves.isChange(feature, moves.values[cell]) && this.provePart(feature, end, end + 1)) end++;
    }
    this.ends[feature] = end;
    this.problem.validRanges.cells.from(first).clear(grid.starts[feature + 1] - first);
    for (let place = first; place < end; place++) this.problem.validRanges.cells[this.listed[place]] = 1;
  }

  private growInterval(feature: i32): void {
    const moves = this.problem.moves;
    const lattice = moves.lattice;
    const start = this.firsts[feature];
    const own = this.listed[start];
    let place = start;
    let end = start;
    for (let cell = start; cell < this.forest.grid.missingCell(feature); cell++) {
      if (cell === own) place = end;
      const first = max(moves.lows[feature], lattice.firsts[cell]);
      if (first <= min(moves.highs[feature], lattice.lasts[cell])) this.listed[end++] = cell;
    }
    const lowest = this.farthest(feature, place, start);
    const highest = this.farthest(feature, place, end - 1);
    this.firsts[feature] = lowest;
    this.ends[feature] = highest + 1;
    this.problem.validRanges.lows[feature] = max(moves.lows[feature], lattice.firsts[this.listed[lowest]]);
    this.problem.validRanges.highs[feature] = min(moves.highs[feature], lattice.lasts[this.listed[highest]]);
  }

  /** The farthest place from `from` towards `to` that the box can take in: all the way, or else by bisection. */
  private farthest(feature: i32, from: i32, to: i32): i32 {
    const step = to < from ? -1 : 1;
    let proved = from;
    let failed = to + step;
    for (let tried = to; tried !== proved; tried = proved + (failed - proved) / 2) {
      if (this.provePart(feature, min(proved + step, tried), max(proved + step, tried) + 1)) proved = tried;
      else failed = tried;
    }
    return proved;
  }

  /** Whether the box is valid with one feature set to a part of its list. */
  private provePart(feature: i32, first: i32, end: i32, depth: i32 = 0): bool {
    if (this.problem.steps < 0 || depth > MAX_DEPTH) return false;
    const wholeFirst = this.firsts[feature];
    const wholeEnd = this.ends[feature];
    this.firsts[feature] = first;
    this.ends[feature] = end;
    let isValid = this.problem.model.single ? this.isSurelyMet<f32>() : this.isSurelyMet<f64>();
    const f = this.cutFeature;
    const cut = this.cutPlace;
    if (!isValid && f !== NO_FEATURE) {
      isValid =
        this.provePart(f, this.firsts[f], cut, depth + 1) && this.provePart(f, cut, this.ends[f], depth + 1);
    }
    this.firsts[feature] = wholeFirst;
    this.ends[feature] = wholeEnd;
    return isValid;
  }

  private isSurelyMet<T>(): bool {
    const problem = this.problem;
    const model = problem.model;
    this.boundScores<T>();
    for (let g = 0; g < problem.goalCount; g++) {
      const goal = problem.goals[g];
      // A class is worst off with its own score low and the rest high. One score must do at both of its ends.
      model.scores.copy(this.highs, model.scoreCount);
      applyLink<T>(model.link, model.steepness, model.scores, model.scoreCount, model.outputs);
      if (model.scoreCount === 1 && !goal.isMet(model)) continue;
      model.scores[goal.score] = this.lows[goal.score];
      applyLink<T>(model.link, model.steepness, model.scores, model.scoreCount, model.outputs);
      if (goal.isMet(model)) return true;
    }
    return false;
  }

  private boundScores<T>(): void {
    const model = this.problem.model;
    const forest = this.forest;
    const lows = this.lows;
    const highs = this.highs;
    lows.copy(model.starts, model.scoreCount);
    highs.copy(model.starts, model.scoreCount);
    this.cutFeature = NO_FEATURE;
    let widest: f64 = 0;
    for (let tree = 0; tree < forest.treeCount; tree++) {
      const feature = this.cutFeature;
      const place = this.cutPlace;
      for (let k = 0; k < forest.leafWidth; k++) {
        this.leastLeaf[k] = Infinity;
        this.mostLeaf[k] = -Infinity;
      }
      this.visit(forest.roots[tree]);
      let width: f64 = 0;
      for (let k = 0, score = forest.outputs[tree]; k < forest.leafWidth; k++, score++) {
        lows[score] = f64(<T>lows[score] + <T>this.leastLeaf[k]);
        highs[score] = f64(<T>highs[score] + <T>this.mostLeaf[k]);
        width += this.mostLeaf[k] - this.leastLeaf[k];
      }
      // Cut the tree that leaves the most in doubt.
      if (width <= widest) {
        this.cutFeature = feature;
        this.cutPlace = place;
      }
      widest = max(widest, width);
    }
    for (let k = 0; k < model.scoreCount; k++) {
      const one = f64(<T>lows[k] * <T>model.scale + <T>model.offsets[k]);
      const other = f64(<T>highs[k] * <T>model.scale + <T>model.offsets[k]);
      const blur = widest > 0 ? LINK_ROUNDINGS * model.epsilon * (1 + max(abs(one), abs(other))) : 0;
      lows[k] = min(one, other) - blur;
      highs[k] = max(one, other) + blur;
    }
  }

  /** Takes in the leaves that the box reaches from a node, and notes the first split that leaves it in two. */
  private visit(index: i32): void {
    const forest = this.forest;
    const node = forest.nodes[index];
    this.problem.steps -= STEPS_PER_NODE;
    if (node.split === LEAF) {
      for (let k = 0; k < forest.leafWidth; k++) {
        this.leastLeaf[k] = min(this.leastLeaf[k], forest.leafValues[node.next + k]);
        this.mostLeaf[k] = max(this.mostLeaf[k], forest.leafValues[node.next + k]);
      }
      return;
    }
    const split = forest.splits[node.split];
    const left = split.goesLeft(this.listed[this.firsts[split.feature]]);
    const cut = this.firstUnlike(split, left);
    this.visit(left ? index + 1 : node.next);
    if (cut === this.ends[split.feature]) return;
    this.visit(left ? node.next : index + 1);
    this.cutFeature = split.feature;
    this.cutPlace = cut;
  }

  /** The first of the box's places that a split does not send the way of the first of all, or else their end. */
  private firstUnlike(split: Split, left: bool): i32 {
    const end = this.ends[split.feature];
    if (split.bits === null && split.goesLeft(this.listed[end - 1]) === left) return end;
    let place = this.firsts[split.feature] + 1;
    while (place < end && split.goesLeft(this.listed[place]) === left) place++;
    this.problem.steps -= place - this.firsts[split.feature];
    return place;
  }
}
