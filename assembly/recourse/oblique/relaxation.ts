// A domain as a convex program, whose least cost no plan in the domain is under.
//
// A number is one column: its change, in scales. A category has a column from 0 to 1 for each cell but the instance's
// own, and they add up to at most 1. A change that costs the same however far it goes is charged in proportion to
// the farthest, until the domain forces it. Steps, and any limit on the changes that is not yet reached, are left out.
import { Norm, Rule } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Terms } from "../../model/terms";
import { Problem } from "../problem/problem";
import { Column } from "../program/column";
import { Program } from "../program/program";
import { Rows } from "../program/rows";
import { Domain } from "./domain";

/** A bound is rounded up to a whole cost only if it is this far past the one before. */
const WHOLE_DOUBT: f64 = 1e-9;

@unmanaged
export class Relaxation {
  readonly program: Program;
  /** The rows before this one are the categories' sums, by feature. */
  readonly firstFreeRow: i32;

  /** Each feature's first column, and then the number of columns. */
  private readonly starts: Vec<i32>;
  /** The constraint that a category's columns add up to 1, where it may not stay. */
  private readonly departures: Vec<i32>;
  /** What the changes that the domain forces cost, beside their columns. */
  private paid: f64 = 0;
  private hasWholeCosts: bool = false;

  /** It leaves room for a row for each hyperplane and each score. */
  constructor(
    private readonly problem: Problem,
    private readonly domain: Domain,
  ) {
    const model = problem.model;
    const grid = model.forest.grid;
    const hyperplanes = model.planes;
    const terms = hyperplanes.terms;
    const starts = vec<i32>(grid.featureCount + 1);
    for (let f = 0; f < grid.featureCount; f++)
      starts[f + 1] = starts[f] + (domain.isCategory(f) ? grid.starts[f + 1] - grid.starts[f] : 1);
    const columnCount = starts[grid.featureCount];
    let entryCount = (1 + model.scoreCount) * columnCount;
    for (let plane = 0; plane < hyperplanes.count; plane++) {
      let width = 0;
      for (let term = terms.starts[plane]; term < terms.starts[plane + 1]; term++)
        width = min(columnCount, width + starts[terms.features[term] + 1] - starts[terms.features[term]]);
      entryCount += width;
    }
    const rows = new Rows(columnCount, grid.featureCount + hyperplanes.count + model.scoreCount, entryCount);
    this.program = new Program(
      columnCount,
      rows,
      2 * (grid.featureCount + model.scoreCount) + model.forest.nodeCount,
    );
    this.firstFreeRow = grid.featureCount;
    this.starts = starts;
    this.departures = vec<i32>(grid.featureCount);
  }

  /** Starts on the posed problem, and says whether its rules allow any row. */
  reset(): bool {
    const program = this.program;
    const domain = this.domain;
    const moves = this.problem.moves;
    domain.reset();
    program.truncate(0);
    this.hasWholeCosts = moves.norm === Norm.L0;
    for (let f = 0; f < this.problem.featureCount; f++) {
      const rule = moves.rule(f);
      if (
        floor(rule[Rule.UpRate]) !== rule[Rule.UpRate] ||
        floor(rule[Rule.DownRate]) !== rule[Rule.DownRate]
      )
        this.hasWholeCosts = false;
      if (domain.isCategory(f)) {
        for (let cell = moves.grid.starts[f]; cell < moves.grid.starts[f + 1]; cell++)
          if (cell !== domain.instanceCells[f] && domain.isOpen(cell))
            program.rows.add(this.columnOf(f, cell), 1);
        program.push(f, 1, 1, 0);
        this.departures[f] = program.constraintCount;
        program.push(f, -1, 0, 0);
      }
      program.rows.finish(f);
    }
    return this.pose();
  }

  @inline
  columnOf(category: i32, cell: i32): i32 {
    return this.starts[category] + cell - this.problem.moves.grid.starts[category];
  }

  /** A number's change in the latest solution, in scales. */
  @inline
  changeOf(feature: i32): f64 {
    return this.program.values[this.starts[feature]];
  }

  /** Adds a multiple of one of the model's sums to the row that is being written, less its value at the instance. */
  addTerms(terms: Terms, sum: i32, factor: f64): void {
    const domain = this.domain;
    const rows = this.program.rows;
    const grid = this.problem.moves.grid;
    for (let term = terms.starts[sum]; term < terms.starts[sum + 1]; term++) {
      const f = terms.features[term];
      const weight = factor * terms.weights[term];
      if (terms.readsNumber(term)) {
        const column = this.program.columns[this.starts[f]];
        if (column.low !== 0 || column.high !== 0) rows.add(this.starts[f], weight * domain.scales[f]);
        continue;
      }
      const own = terms.level(term, domain.instanceCells[f]);
      for (let cell = grid.starts[f]; cell < grid.starts[f + 1]; cell++) {
        const rise = terms.level(term, cell) - own;
        if (rise !== 0 && this.program.columns[this.columnOf(f, cell)].high > 0)
          rows.add(this.columnOf(f, cell), weight * rise);
      }
      this.problem.steps -= 2 * (grid.starts[f + 1] - grid.starts[f]);
    }
    this.problem.steps -= 15 * (terms.starts[sum + 1] - terms.starts[sum]);
  }

  /**
   * A cost that no plan in the domain is under, if it keeps the constraints and is cheaper than the best. Unless that
   * reaches `cutoff`, the program holds a solution.
   */
  solve(cutoff: f64): f64 {
    if (!this.pose()) return Infinity;
    const goal = this.hasWholeCosts ? ceil(cutoff) - 1 + 2 * WHOLE_DOUBT : cutoff;
    // The program stops a little past the goal, so that the sum reaches it however it rounds.
    const bound = this.paid + this.program.solve(goal * (1 + f64.EPSILON) - this.paid);
    this.charge();
    return this.hasWholeCosts ? ceil(bound - WHOLE_DOUBT) : bound;
  }

  /** Holds all but the stepless features at a row's values, and moves those inside the constraints. */
  retreatFrom(row: Vec<f64>, times: f64): bool {
    const domain = this.domain;
    for (let f = 0; f < this.problem.featureCount; f++) {
      if (domain.isStepless(f)) continue;
      for (let j = this.starts[f]; j < this.starts[f + 1]; j++) {
        const column = this.program.columns[j];
        if (column.low === column.high) continue;
        column.low = column.high = domain.isCategory(f)
          ? nearest(this.program.values[j])
          : (row[f] - this.problem.moves.instance[f]) / domain.scales[f];
      }
    }
    const isSolved = this.program.retreat(times);
    this.charge();
    return isSolved;
  }

  /** Sets the columns from the domain, and says whether it holds any row that the rules allow. */
  pose(): bool {
    const problem = this.problem;
    const domain = this.domain;
    let forced = 0;
    // The earlier plans of whose changes at least one, and at least two, can still be left out.
    let once = 0;
    let twice = 0;
    for (let f = 0; f < problem.featureCount; f++) {
      if (domain.mayStay(f)) {
        twice |= once & problem.plansChanging[f];
        once |= problem.plansChanging[f];
      } else if (++forced > problem.maxChanges || domain.isEmpty(f)) return false;
    }
    if (once !== problem.earlierPlans) return false;
    this.paid = 0;
    for (let f = 0; f < problem.featureCount; f++) {
      const isHeld =
        domain.mayStay(f) && (forced === problem.maxChanges || (problem.plansChanging[f] & ~twice) !== 0);
      if (domain.isCategory(f)) this.poseCategory(f, isHeld);
      else this.poseNumber(f, this.program.columns[this.starts[f]], isHeld);
    }
    problem.steps -= 12 * problem.featureCount + 3 * this.program.columnCount;
    return true;
  }

  private poseCategory(feature: i32, isHeld: bool): void {
    const domain = this.domain;
    const moves = this.problem.moves;
    const mayStay = domain.mayStay(feature);
    const isDecided = !mayStay && domain.choiceCount(feature) === 1;
    for (let cell = moves.grid.starts[feature]; cell < moves.grid.starts[feature + 1]; cell++) {
      const column = this.program.columns[this.columnOf(feature, cell)];
      const isLoose = !isHeld && cell !== domain.instanceCells[feature] && domain.isOpen(cell);
      column.high = f64(isLoose);
      column.low = f64(isLoose && isDecided);
      column.upSlope = isLoose ? moves.costs[cell] : 0;
    }
    this.program.constraints[this.departures[feature]].limit = mayStay ? 0 : -1;
  }

  private poseNumber(feature: i32, column: Column, isHeld: bool): void {
    const domain = this.domain;
    const moves = this.problem.moves;
    column.low = column.high = column.upSlope = column.downSlope = column.upCurve = column.downCurve = 0;
    if (isHeld || !(domain.lows[feature] <= domain.highs[feature])) return;
    const scale = domain.scales[feature];
    const mayStay = domain.mayStay(feature);
    const low = (domain.lows[feature] - moves.instance[feature]) / scale;
    const high = (domain.highs[feature] - moves.instance[feature]) / scale;
    column.low = mayStay && low > 0 ? 0 : low;
    column.high = mayStay && high < 0 ? 0 : high;
    const rule = moves.rule(feature);
    const up = rule[Rule.UpRate];
    const down = rule[Rule.DownRate];
    if (rule[Rule.Flat] !== 0) {
      if (!mayStay) this.paid += domain.leastCost(feature);
      if (mayStay && high > 0) column.upSlope = up / high;
      if (mayStay && low < 0) column.downSlope = down / -low;
    } else if (moves.norm === Norm.L2) {
      column.upCurve = up * scale * (up * scale);
      column.downCurve = down * scale * (down * scale);
    } else {
      column.upSlope = up * scale;
      column.downSlope = down * scale;
      // The nearer a column's bounds, the less a price that is slightly off takes from the bound.
      const best = this.problem.bestCost;
      if (column.upSlope * column.high > best) column.high = column.clamp(best / column.upSlope);
      if (column.downSlope * -column.low > best) column.low = column.clamp(-best / column.downSlope);
    }
  }

  private charge(): void {
    this.problem.steps -= this.program.work;
    this.program.work = 0;
  }
}
