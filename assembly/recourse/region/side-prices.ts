// What one request pays, at the least, to get into a box by each of its sides: a price for every value of each half
// of the side's byte.
import { Vec, vec } from "../../core/memory";
import { addsUpToOne } from "../../model/link";
import { Problem } from "../problem/problem";
import { BANDS, BoxTree } from "./box-tree";

/** A side's prices: one for each value of the low half of its byte, and then of the high half. */
export const TABLE = 2 * BANDS;
/** Probabilities add up to 1 within this. */
const SUM_ERROR: f64 = 1e-4;

@unmanaged
export class SidePrices {
  readonly prices: Vec<f64>;

  constructor(
    private readonly tree: BoxTree,
    private readonly problem: Problem,
  ) {
    this.prices = vec<f64>(tree.sideCount * TABLE);
  }

  /** Reads the problem as it is now posed. */
  prepare(): void {
    const tree = this.tree;
    for (let i = 0; i < tree.sideCount * TABLE; i++) this.prices[i] = Infinity;
    this.priceGoals();
    for (let f = 0; f < this.problem.featureCount; f++) {
      const prices = this.prices.from(tree.sideOf[f] * TABLE);
      if (tree.sideOf[f] < tree.outputSide) this.priceSet(prices, f);
      else this.priceInterval(prices, f);
    }
  }

  /** No box within reach has a higher bound. */
  dearest(): f64 {
    let total: f64 = 0;
    for (let side = 0; side < this.tree.sideCount; side++) {
      let most: f64 = 0;
      for (let i = side * TABLE; i < (side + 1) * TABLE; i++) {
        if (this.prices[i] > most && this.prices[i] < Infinity) most = this.prices[i];
      }
      total += most;
    }
    return total;
  }

  /** Whether a region's output may meet a goal, which its bound tells only roughly. */
  mayMeetTarget(region: i32): bool {
    const output = this.tree.outputs[region];
    for (let g = 0; g < this.problem.goalCount; g++) {
      const goal = this.problem.goals[g];
      const isTop = this.tree.classes[region] === goal.output;
      if (
        goal.wantsTop
          ? isTop
          : output >= goal.low && (isTop ? output <= goal.high : this.fitsBeside(output, goal.low))
      )
        return true;
    }
    return false;
  }

  /** Whether a class can have a probability of `low` when another has `top`. */
  private fitsBeside(top: f64, low: f64): bool {
    return top + low <= 1 + SUM_ERROR || !addsUpToOne(this.problem.model.link);
  }

  private priceGoals(): void {
    const tree = this.tree;
    const outputs = this.prices.from(tree.outputSide * TABLE);
    for (let g = 0; g < this.problem.goalCount; g++) {
      const goal = this.problem.goals[g];
      const mayTrail = !goal.wantsTop && this.fitsBeside(goal.low, goal.low);
      for (let bit = 0; bit < 8; bit++)
        if (mayTrail || bit === (goal.output & 7)) offerMember(this.prices, bit, 0);
      for (let band = tree.outputBand(goal.high); band >= 0; band--) outputs[band] = 0;
      for (let band = goal.wantsTop ? 0 : tree.outputBand(goal.low); band < BANDS; band++)
        outputs[BANDS + band] = 0;
    }
  }

  private priceSet(prices: Vec<f64>, feature: i32): void {
    const moves = this.problem.moves;
    const first = moves.grid.starts[feature];
    for (let cell = first; cell <= moves.grid.missingCell(feature); cell++) {
      offerMember(prices, (cell - first) & 7, moves.costs[cell]);
    }
  }

  /** A box that starts in a band costs at least the cheapest cell from there up; likewise down from its end. */
  private priceInterval(prices: Vec<f64>, feature: i32): void {
    const moves = this.problem.moves;
    const missing = moves.grid.missingCell(feature);
    for (let cell = moves.grid.starts[feature]; cell < missing; cell++) {
      const band = i32(this.tree.bands[cell]);
      if (moves.costs[cell] < prices[band]) prices[band] = moves.costs[cell];
    }
    const downs = prices.from(BANDS);
    let least = moves.costs[missing];
    for (let band = 0; band < BANDS; band++) downs[band] = least = min(least, prices[band]);
    least = moves.costs[missing];
    for (let band = BANDS - 1; band >= 0; band--) prices[band] = least = min(least, prices[band]);
  }
}

/** Lowers the price of every set that has a bit. */
function offerMember(prices: Vec<f64>, bit: i32, cost: f64): void {
  const half = prices.from((bit >> 2) * BANDS);
  for (let set = 0; set < BANDS; set++) if ((set >> (bit & 3)) & 1 && cost < half[set]) half[set] = cost;
}
