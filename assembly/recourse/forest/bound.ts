// An upper bound on what any plan in a box can gain: the trees' uncharged gain, plus the most that the moves can
// earn in charges within the slack. docs/exact-search.md proves it.
//
// The bound is a Lagrangian dual of the mixed-integer program, so subgradient steps on the charges and on the rate
// bring it down. A node takes only a few, but starts from where its parent stopped.
import { Problem } from "../problem/problem";
import { Box } from "./box";
import { chargeGains, postCharges, steerCharges, unchargedGain } from "./charges";
import { Knapsack } from "./knapsack";
import { Prospects } from "./prospects";

/** Polyak's step aims at this share of the need, and moves no charge by more than this share of its tree's gain. */
const AIM: f64 = 0.95;
const LONGEST_STEP: f64 = 0.17;
/** The factor by which a first rate is varied, and the most by which a step changes a later one. */
const RATE_FACTOR: f64 = 1.65;
const RATE_STEP: f64 = 0.3;
/** The slack is never priced at more than the whole need, which could prune nothing, nor at less than this of it. */
const LEAST_RATE: f64 = 0.01;

@unmanaged
export class Bound {
  /** The price of a unit of cost, in gain. The search restores it when it backtracks. */
  rate: f64 = 0;
  /** The latest bound. The knapsack holds the solution that gave it. */
  value: f64 = 0;

  constructor(
    private readonly problem: Problem,
    private readonly box: Box,
    private readonly prospects: Prospects,
    private readonly knapsack: Knapsack,
  ) {}

  /** Bounds the prospects last gathered, with no charges to start from. False if they cannot gain `need`. */
  start(need: f64): bool {
    const knapsack = this.knapsack;
    const slack = this.box.slack;
    this.prospects.openAccounts();
    chargeGains(this.prospects, this.box);
    this.rate = need / slack / RATE_FACTOR;
    const uncharged = this.evaluate(0);
    while (this.value >= need && knapsack.cost < slack && this.rate * slack > LEAST_RATE * need) {
      const lower = uncharged + knapsack.solve(this.rate / RATE_FACTOR);
      this.problem.steps -= this.box.passSteps;
      if (lower >= this.value) {
        knapsack.solve(this.rate);
        break;
      }
      this.value = lower;
      this.rate /= RATE_FACTOR;
    }
    knapsack.blend(0.5);
    this.prospects.keepCharges();
    return this.value >= need;
  }

  /** The same, from the charges that the branches remember, with up to this many steps to improve them. */
  resume(need: f64, stepCount: i32): bool {
    const knapsack = this.knapsack;
    const slack = this.box.slack;
    let step: f64 = 0;
    this.prospects.openAccounts();
    for (let taken = 0; ; taken++) {
      this.rate = max(min(this.rate, need / slack), (LEAST_RATE * need) / slack);
      this.evaluate(step);
      if (this.value < need) return false;
      knapsack.blend(0.5 / min(f64(taken + 1), 2.5));
      const length = taken < stepCount ? steerCharges(this.prospects, knapsack) : 0;
      if (length === 0) break;
      step = min(LONGEST_STEP, (this.value - AIM * need) / length);
      this.rate *= 1 + RATE_STEP * min(1, knapsack.cost / slack - 1);
    }
    this.prospects.keepCharges();
    return true;
  }

  /** Takes a step, and computes the bound. Gives the part of it that does not depend on the rate. */
  private evaluate(step: f64): f64 {
    const list = this.prospects;
    postCharges(list, this.knapsack, step);
    const uncharged = unchargedGain(list);
    this.value = uncharged + this.knapsack.collect(this.rate);
    this.problem.steps -=
      4 * list.prospectCount + 7 * list.accountCount + 20 * list.stakeCount + this.box.passSteps;
    return uncharged;
  }
}
