// Makes a row of the relaxation's solution, and finds where to split the domain so as to rule that solution out.
//
// Each value is rounded away from the instance, which is the side that a single hyperplane wants.
import { Rule } from "../../core/abi";
import { nextUp } from "../../core/float";
import { Vec, vec } from "../../core/memory";
import { Moves } from "../problem/moves";
import { Problem } from "../problem/problem";
import { Domain } from "./domain";
import { Relaxation } from "./relaxation";

export const NONE = -1;
/** A value this near to one of the lattice, in scales, is taken for it. */
const NEAR: f64 = 1e-9;
/** A sum such as 0.1 + 0.2 can miss its decimal by this share of the terms' size. */
const SUM_ERROR: f64 = 4e-16;
/** Which features change is settled before any value is, and no distance to the lattice is this urgent. */
const SUPPORT_URGENCY: f64 = 1e9;

@unmanaged
export class Rounding {
  readonly row: Vec<f64>;
  /** The feature to split, or `NONE`. It is split into one cell and the rest, or if that is `NONE` at a value. */
  feature: i32 = NONE;
  cell: i32 = NONE;
  value: f64 = 0;
  /** Whether the cell, or the values up to `value`, are the likelier side. */
  prefersFirst: bool = false;

  private readonly moves: Moves;
  private urgency: f64 = 0;
  /** How far each feature has gone, as a share of how far it could. */
  private readonly shares: Vec<f64>;

  constructor(
    private readonly problem: Problem,
    private readonly domain: Domain,
    private readonly relaxation: Relaxation,
  ) {
    this.moves = problem.moves;
    this.row = vec<f64>(problem.featureCount);
    this.shares = vec<f64>(problem.featureCount);
  }

  /** Writes the row. It finds no split if the solution is itself on the lattice, within the rules and fully priced. */
  read(): void {
    const problem = this.problem;
    this.feature = NONE;
    let changes = 0;
    let differsFrom = 0;
    for (let f = 0; f < problem.featureCount; f++) {
      this.row[f] = this.domain.isCategory(f) ? this.readCategory(f) : this.readNumber(f);
      if (this.moves.isChange(f, this.row[f])) changes++;
      else differsFrom |= problem.plansChanging[f];
    }
    const repeated = problem.earlierPlans & ~differsFrom;
    for (let f = 0; f < problem.featureCount; f++) {
      if (!this.moves.isChange(f, this.row[f])) continue;
      const isFlat = !this.domain.isCategory(f) && this.moves.rule(f)[Rule.Flat] !== 0;
      const urgency = SUPPORT_URGENCY * (1 + this.shares[f]);
      if (!this.domain.mayStay(f)) {
        // The relaxation has charged for the cheaper direction.
        if (isFlat && this.moves.costOf(f, this.row[f]) > this.domain.leastCost(f))
          this.propose(urgency, f, NONE, this.moves.instance[f], this.row[f] < this.moves.instance[f]);
      } else if (isFlat || changes > problem.maxChanges || (problem.plansChanging[f] & repeated) !== 0) {
        this.propose(urgency, f, this.domain.instanceCells[f], 0, false);
      }
    }
    problem.steps -= 10 * problem.featureCount + 2 * this.relaxation.program.columnCount + 40 * changes;
  }

  /** Proposes to part a feature's value in the row from some of its others. A stepless change cannot be parted so. */
  isolate(feature: i32): void {
    const domain = this.domain;
    const choices = domain.choiceCount(feature);
    const value = this.row[feature];
    if (domain.mayStay(feature)) {
      if (choices > 0) this.propose(1, feature, domain.instanceCells[feature], 0, false);
    } else if (choices < 2) return;
    else if (domain.isCategory(feature))
      this.propose(1, feature, this.moves.grid.cellOf(feature, value), 0, false);
    else if (!domain.isStepless(feature) || value === this.moves.instance[feature])
      this.propose(1, feature, NONE, value < domain.highs[feature] ? value : -nextUp(-value), false);
  }

  private readCategory(feature: i32): f64 {
    const domain = this.domain;
    const grid = this.moves.grid;
    let chosen = NONE;
    let share: f64 = 0;
    for (let cell = grid.starts[feature]; cell < grid.starts[feature + 1]; cell++) {
      if (cell === domain.instanceCells[feature] || !domain.isOpen(cell)) continue;
      const own = this.relaxation.program.values[this.relaxation.columnOf(feature, cell)];
      if (chosen !== NONE && !(own > share)) continue;
      chosen = cell;
      share = own;
    }
    if (domain.mayStay(feature) && !(share > NEAR)) return this.moves.instance[feature];
    this.shares[feature] = share;
    if (share < 1 - NEAR) this.propose(min(share, 1 - share), feature, chosen, 0, share >= 0.5);
    return this.moves.values[chosen];
  }

  private readNumber(feature: i32): f64 {
    const domain = this.domain;
    const instance = this.moves.instance[feature];
    const change = this.relaxation.changeOf(feature);
    const mayStay = domain.mayStay(feature);
    if (mayStay && !(abs(change) > this.relaxation.program.tolerance)) return instance;
    const scale = domain.scales[feature];
    const low = domain.lows[feature];
    const high = domain.highs[feature];
    const value = instance + change * scale;
    const blur = SUM_ERROR * (abs(instance) + abs(value));
    this.shares[feature] = min(1, abs(change * scale) / (abs((change > 0 ? high : low) - instance) + blur));
    if (abs(value - low) <= blur) return low;
    if (abs(value - high) <= blur) return high;

    let below = value < low ? -Infinity : min(high, this.moves.lattice.atMost(feature, value));
    let above = value > high ? Infinity : max(low, this.moves.lattice.atLeast(feature, value));
    if (mayStay && change > 0) below = max(below, instance);
    if (mayStay && change < 0) above = min(above, instance);
    const isLower = value - below < above - value;
    const distance = isLower ? value - below : above - value;
    if (distance <= NEAR * scale + blur || !isFinite(above - below)) return isLower ? below : above;
    this.propose(distance / scale, feature, NONE, below, isLower);
    return change > 0 ? above : below;
  }

  private propose(urgency: f64, feature: i32, cell: i32, value: f64, prefersFirst: bool): void {
    if (this.feature !== NONE && !(urgency > this.urgency)) return;
    this.urgency = urgency;
    this.feature = feature;
    this.cell = cell;
    this.value = value;
    this.prefersFirst = prefersFirst;
  }
}
