// Brings a plan's changes as near to the instance as the target allows.
import { Family, Rule } from "../../core/abi";
import { nextUp } from "../../core/float";
import { Vec, vec } from "../../core/memory";
import { Bisection } from "../problem/bisection";
import { Evaluator } from "../problem/evaluator";
import { Moves } from "../problem/moves";
import { Problem } from "../problem/problem";

/** As a share of a change. */
export const FINELY: f64 = 1e-9;
const JOINT_HALVINGS = 40;
const SCANNED = 32;
const MAX_PASSES = 8;

@unmanaged
export class Trimmer {
  private readonly moves: Moves;
  private readonly bisection: Bisection;
  private readonly row: Vec<f64>;
  private readonly trial: Vec<f64>;

  constructor(
    private readonly problem: Problem,
    private readonly evaluator: Evaluator,
  ) {
    this.moves = problem.moves;
    this.bisection = new Bisection(problem.moves.lattice);
    this.row = vec<f64>(problem.featureCount);
    this.trial = vec<f64>(problem.featureCount);
  }

  /** Where a change costs the same however far it goes, or nothing at all, the best plan may still ask too much. */
  trimBest(): void {
    const problem = this.problem;
    if (!problem.hasPlan) return;
    const row = this.row;
    row.copy(problem.best, problem.featureCount);
    let slackCount = 0;
    for (let f = 0; f < problem.featureCount; f++) slackCount += i32(this.isSlack(row, f));
    if (slackCount === 0) return;
    this.evaluator.focusOn(row);
    for (let f = 0; f < problem.featureCount; f++)
      if (this.isSlack(row, f)) this.tryValue(row, f, this.moves.instance[f]);
    if (slackCount > 1) this.shortenTogether(row);
    const isConvex = problem.model.family === Family.Linear && problem.goalCount === 1;
    for (let pass = 0, isShorter = true; isShorter && pass < MAX_PASSES; pass++) {
      isShorter = false;
      for (let f = 0; f < problem.featureCount; f++) {
        if (!isConvex && problem.steps > 0 && this.isSlack(row, f) && this.scan(row, f)) isShorter = true;
        if (this.isSlack(row, f) && this.shorten(row, f, FINELY)) isShorter = true;
      }
    }
    if (problem.accepts(row)) problem.keep(row, this.moves.costOfRow(row));
  }

  /** Shortens one change of a plan to within a share of its length, and says whether it could. */
  shorten(row: Vec<f64>, feature: i32, share: f64): bool {
    const moves = this.moves;
    const instance = moves.instance[feature];
    const present = row[feature];
    if (this.tryValue(row, feature, instance)) return true;
    if (this.problem.moves.isCategory[feature]) return this.shortenCategory(row, feature);
    const sign = present > instance ? 1 : -1;
    const nearest = this.outwards(feature, instance, sign);
    // Most changes cannot give way at all, which one small step shows.
    const back = sign * present - max(share * abs(present - instance), nextUp(abs(present)) - abs(present));
    const notch = sign > 0 ? moves.lattice.atMost(feature, back) : moves.lattice.atLeast(feature, -back);
    if (sign * notch < sign * nearest || !this.tryValue(row, feature, notch)) return false;
    const bisection = this.bisection;
    for (bisection.begin(feature, notch, nearest, 0); !bisection.isDone; ) {
      bisection.tell(this.tryValue(row, feature, bisection.trial));
      if (abs(bisection.trial - bisection.good) <= (share / 2) * abs(bisection.good - instance)) break;
    }
    // Trees change only at the edge of a cell.
    const edge = moves.values[moves.grid.cellOf(feature, row[feature])];
    if (sign * edge > sign * instance && sign * edge < sign * row[feature]) this.tryValue(row, feature, edge);
    return true;
  }

  private isSlack(row: Vec<f64>, feature: i32): bool {
    const moves = this.moves;
    if (!moves.isChange(feature, row[feature])) return false;
    const cost = moves.costOf(feature, row[feature]);
    return moves.rule(feature)[Rule.Flat] !== 0 || cost <= FINELY * this.problem.bestCost;
  }

  /** Looks along a number's change for a nearer stretch of valid values, which bisection might not find. */
  private scan(row: Vec<f64>, feature: i32): bool {
    if (this.problem.moves.isCategory[feature]) return false;
    const instance = this.moves.instance[feature];
    const change = row[feature] - instance;
    for (let i = 0, last = instance; i < SCANNED; i++) {
      const value = this.outwards(feature, instance + (change * i) / SCANNED, change > 0 ? 1 : -1);
      if (value !== last && abs(value - instance) < abs(change) && this.tryValue(row, feature, value))
        return true;
      last = value;
    }
    return false;
  }

  /** Takes the cheapest level that will do, and of those the nearest. */
  private shortenCategory(row: Vec<f64>, feature: i32): bool {
    const moves = this.moves;
    const instance = moves.instance[feature];
    const present = row[feature];
    for (let cell = moves.grid.starts[feature]; cell < moves.grid.missingCell(feature); cell++) {
      const cost = moves.costOf(feature, row[feature]);
      const isNearer = abs(moves.values[cell] - instance) < abs(row[feature] - instance);
      if (
        moves.values[cell] !== instance &&
        (moves.costs[cell] < cost || (moves.costs[cell] === cost && isNearer))
      )
        this.tryValue(row, feature, moves.values[cell]);
    }
    return row[feature] !== present;
  }

  /** Shortens the slack numbers all by one share, so that the last of them is not left to do the work of all. */
  private shortenTogether(row: Vec<f64>): void {
    const problem = this.problem;
    const trial = this.trial;
    for (let halving = 0, share: f64 = 0.5; halving < JOINT_HALVINGS && share > 0.01; halving++) {
      let isShorter = false;
      for (let f = 0; f < problem.featureCount; f++) {
        trial[f] = row[f];
        if (problem.moves.isCategory[f] || !this.isSlack(row, f)) continue;
        const change = row[f] - this.moves.instance[f];
        const value = this.outwards(f, row[f] - share * change, change > 0 ? 1 : -1);
        if (change > 0 ? value >= row[f] : value <= row[f]) continue;
        trial[f] = value;
        isShorter = true;
      }
      if (!isShorter) return;
      if (this.evaluator.passes(trial)) row.copy(trial, problem.featureCount);
      else share /= 2;
    }
  }

  /** The first allowed value past another, in a direction. */
  private outwards(feature: i32, value: f64, sign: i32): f64 {
    const moves = this.moves;
    if (sign > 0) return max(moves.lows[feature], moves.lattice.atLeast(feature, nextUp(value)));
    return min(moves.highs[feature], moves.lattice.atMost(feature, -nextUp(-value)));
  }

  private tryValue(row: Vec<f64>, feature: i32, value: f64): bool {
    const present = row[feature];
    row[feature] = value;
    if (this.evaluator.passes(row)) return true;
    row[feature] = present;
    return false;
  }
}
