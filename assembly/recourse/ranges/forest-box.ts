// A box around a plan in which every point meets the target, grown greedily one changed feature at a time.
//
// A box is proved by bounds on its scores. Where those do not settle the matter it is cut at a split, and both parts
// are proved.
import { MAX_DEPTH } from "../../core/abi";
import { Vec } from "../../core/memory";
import { Grid } from "../../model/grid";
import { Problem } from "../problem/problem";
import { CellBox, ForestBounds, NO_FEATURE } from "./forest-bounds";

@unmanaged
export class ForestBox {
  private readonly grid: Grid;
  private readonly box: CellBox;
  private readonly bounds: ForestBounds;

  constructor(private readonly problem: Problem) {
    const box = new CellBox(problem.moves.grid);
    this.grid = problem.moves.grid;
    this.box = box;
    this.bounds = new ForestBounds(problem, box);
  }

  /** Grows the box around a valid row while the problem has steps, and writes it to the problem's `validRanges`. */
  grow(row: Vec<f64>): void {
    const problem = this.problem;
    const grid = this.grid;
    for (let f = 0; f < problem.featureCount; f++) {
      this.box.firsts[f] = grid.starts[f];
      this.box.ends[f] = grid.starts[f] + 1;
      this.box.listed[grid.starts[f]] = grid.cellOf(f, row[f]);
    }
    for (let f = 0; f < problem.featureCount; f++) {
      if (!problem.moves.isChange(f, row[f])) continue;
      if (problem.moves.isCategory[f]) this.growSet(f);
      else this.growInterval(f);
    }
  }

  private growSet(feature: i32): void {
    const grid = this.grid;
    const moves = this.problem.moves;
    const first = this.box.firsts[feature];
    let end = first + 1;
    for (let cell = first; cell < grid.missingCell(feature); cell++) {
      if (cell === this.box.listed[first] || moves.costs[cell] === Infinity) continue;
      this.box.listed[end] = cell;
      if (moves.isChange(feature, moves.values[cell]) && this.provePart(feature, end, end + 1)) end++;
    }
    this.box.ends[feature] = end;
    this.problem.validRanges.cells.from(first).clear(grid.starts[feature + 1] - first);
    for (let place = first; place < end; place++) this.problem.validRanges.cells[this.box.listed[place]] = 1;
  }

  private growInterval(feature: i32): void {
    const moves = this.problem.moves;
    const lattice = moves.lattice;
    const start = this.box.firsts[feature];
    const own = this.box.listed[start];
    let place = start;
    let end = start;
    for (let cell = start; cell < this.grid.missingCell(feature); cell++) {
      if (cell === own) place = end;
      const first = max(moves.lows[feature], lattice.firsts[cell]);
      if (first <= min(moves.highs[feature], lattice.lasts[cell])) this.box.listed[end++] = cell;
    }
    const lowest = this.farthest(feature, place, start);
    const highest = this.farthest(feature, place, end - 1);
    this.box.firsts[feature] = lowest;
    this.box.ends[feature] = highest + 1;
    this.problem.validRanges.lows[feature] = max(
      moves.lows[feature],
      lattice.firsts[this.box.listed[lowest]],
    );
    this.problem.validRanges.highs[feature] = min(
      moves.highs[feature],
      lattice.lasts[this.box.listed[highest]],
    );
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
    const wholeFirst = this.box.firsts[feature];
    const wholeEnd = this.box.ends[feature];
    this.box.firsts[feature] = first;
    this.box.ends[feature] = end;
    let isValid = this.isSurelyMet();
    const f = this.bounds.cutFeature;
    const cut = this.bounds.cutPlace;
    if (!isValid && f !== NO_FEATURE) {
      isValid =
        this.provePart(f, this.box.firsts[f], cut, depth + 1) &&
        this.provePart(f, cut, this.box.ends[f], depth + 1);
    }
    this.box.firsts[feature] = wholeFirst;
    this.box.ends[feature] = wholeEnd;
    return isValid;
  }

  private isSurelyMet(): bool {
    const problem = this.problem;
    this.bounds.compute();
    for (let g = 0; g < problem.goalCount; g++)
      if (problem.goals[g].isMetWithin(problem.model, this.bounds.lows, this.bounds.highs, 0)) return true;
    return false;
  }
}
