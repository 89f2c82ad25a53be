// An upper bound on what any plan in a box can gain: the trees' uncharged gain, plus the most that the moves can
// earn in charges within the slack. docs/exact-search.md proves it.
//
// The bound is a Lagrangian dual of the mixed-integer program, so subgradient steps on the charges and on the rate
// bring it down. A node takes only a few, but starts from where its parent stopped.
import { Problem } from "../problem/problem";
import { AverageSolution } from "./average-solution";
import { Box } from "./box";
import { Branches } from "./branches";
import { Charges } from "./charges";
import { ImprovingBranches } from "./improving-branches";
import { Knapsack } from "./knapsack";

/** Polyak's step aims at this share of the need, and moves no charge by more than this share of its tree's gain. */
const AIM: f64 = 0.95;
const LONGEST_STEP: f64 = 0.17;
/** The factor by which a first rate is varied, and the most by which a step changes a later one. */
const RATE_FACTOR: f64 = 1.65;
const RATE_STEP: f64 = 0.3;
/** The slack is never priced at more than the whole need, which could prune nothing, nor at less than this of it. */
const LEAST_RATE: f64 = 0.01;
/** A node's first solution has this weight in the average, and each later one that over its number, up to a limit. */
const FIRST_WEIGHT: f64 = 0.5;
const MOST_WEIGHT_DIVISOR: f64 = 2.5;

@unmanaged
export class Bound {
  /** The price of a unit of cost, in gain. The search restores it when it backtracks. */
  rate: f64 = 0;
  /** The latest bound. The knapsack holds the solution that gave it. */
  value: f64 = 0;
  readonly knapsack: Knapsack;
  readonly average: AverageSolution;

  private readonly charges: Charges;
  /** The part of the latest bound that does not depend on the rate. */
  private unchargedGain: f64 = 0;

  constructor(
    private readonly problem: Problem,
    private readonly box: Box,
    branches: Branches,
    private readonly improving: ImprovingBranches,
  ) {
    const knapsack = new Knapsack(box, problem.featureCount);
    this.knapsack = knapsack;
    this.average = new AverageSolution(box, knapsack);
    this.charges = new Charges(box, improving, branches.mostInCopy);
  }

  /** Bounds the branches last gathered, with no charges to start from. False if they cannot gain `need`. */
  start(need: f64): bool {
    this.charges.load();
    this.charges.chargeGains();
    this.rate = need / this.box.slack / RATE_FACTOR;
    this.evaluate(0);
    this.lowerRate(need);
    this.average.include(FIRST_WEIGHT);
    this.charges.save();
    return this.value >= need;
  }

  /** The same, from the charges that the branches remember, with up to this many steps to improve them. */
  resume(need: f64, stepCount: i32): bool {
    const slack = this.box.slack;
    let step: f64 = 0;
    this.charges.load();
    for (let taken = 0; ; taken++) {
      this.rate = max(min(this.rate, need / slack), (LEAST_RATE * need) / slack);
      this.evaluate(step);
      if (this.value < need) return false;
      this.average.include(FIRST_WEIGHT / min(f64(taken + 1), MOST_WEIGHT_DIVISOR));
      const squaredLength = taken < stepCount ? this.charges.findDirections(this.average) : 0;
      if (squaredLength === 0) break;
      step = min(LONGEST_STEP, (this.value - AIM * need) / squaredLength);
      // The bound's derivative by the rate is the slack less the solution's cost.
      this.rate *= 1 + RATE_STEP * min(1, this.knapsack.cost / slack - 1);
    }
    this.charges.save();
    return true;
  }

  /** Takes a step on the charges, and computes the bound. */
  private evaluate(step: f64): void {
    const improving = this.improving;
    this.charges.stepAndSum(step, this.knapsack.charges);
    this.unchargedGain = this.charges.unchargedGain();
    this.value = this.unchargedGain + this.knapsack.boundCharges(this.rate);
    this.problem.steps -=
      4 * improving.branchEnd + 7 * this.charges.end + 20 * improving.treeCount + this.box.passSteps;
  }

  /** While the solution leaves slack unspent, a lower rate may give a lower bound. */
  private lowerRate(need: f64): void {
    const knapsack = this.knapsack;
    const slack = this.box.slack;
    while (this.value >= need && knapsack.cost < slack && this.rate * slack > LEAST_RATE * need) {
      const value = this.unchargedGain + knapsack.boundAtRate(this.rate / RATE_FACTOR);
      this.problem.steps -= this.box.passSteps;
      if (value >= this.value) {
        knapsack.boundAtRate(this.rate);
        return;
      }
      this.value = value;
      this.rate /= RATE_FACTOR;
    }
  }
}
