// Improves a hyperplane one weight at a time, by the best value for it or by its deletion (Dunn 2018, algorithm 3.1).

import { Arena } from "../../core/arena";
import { Vec, vec } from "../../core/memory";
import { Random } from "../../core/random";
import { Sorter } from "../../core/sort";
import { RegretSample } from "./regret-sample";

const MOST_ROUNDS = 8;
/** A row whose term is nearer to 0 would need so long a step that the other weights were lost in rounding. */
const NEGLIGIBLE: f64 = 1e-6;
/** Steps that differ by less are not told apart. */
const RESOLUTION: f64 = 1e-9;

@unmanaged
export class Perturber {
  /** What the last line search would gain. */
  private gain: f64 = 0;
  /** The step at which a row changes sides (eq. 3.7), and what that adds to the cost on the way up. */
  private readonly steps: Vec<f64>;
  private readonly changes: Vec<f64>;
  private crossingCount: i32 = 0;
  private readonly order: Vec<i32>;
  private readonly sorter: Sorter;

  constructor(
    private readonly sample: RegretSample,
    private readonly random: Random,
  ) {
    this.steps = vec<f64>(sample.capacity);
    this.changes = vec<f64>(sample.capacity);
    this.order = vec<i32>(sample.capacity);
    this.sorter = Sorter.create(new Arena(), sample.capacity);
  }

  /** Lowers the sample's cost, plus `price` for each term. */
  perturb(price: f64, tolerance: f64): void {
    const sample = this.sample;
    const places = sample.constant + 1;
    let term = this.random.below(places);
    for (let idle = 0, turn = 0; idle < places && turn < MOST_ROUNDS * places; turn++) {
      const isNew = term !== sample.constant && sample.weights[term] === 0;
      const isDropped = !isNew && term !== sample.constant && this.drop(term, price - tolerance);
      idle = isDropped || this.move(term, (isNew ? price : 0) + tolerance) ? 0 : idle + 1;
      term = (term + 1) % places;
    }
    this.centre();
  }

  /** Gives the constant its best value, which leaves as much room on one side as on the other. */
  centre(): void {
    this.sample.shift(this.sample.constant, this.search(this.sample.constant));
  }

  private move(term: i32, leastGain: f64): bool {
    const step = this.search(term);
    if (this.gain <= leastGain) return false;
    this.sample.shift(term, step);
    return true;
  }

  private drop(term: i32, mostLoss: f64): bool {
    const sample = this.sample;
    const weight = sample.weights[term];
    const before = sample.cost();
    sample.shift(term, -weight);
    const step = this.search(sample.constant);
    const isDropped = sample.cost() - this.gain - before < mostLoss;
    if (isDropped) sample.shift(sample.constant, step);
    else sample.shift(term, weight);
    return isDropped;
  }

  /** The best step for one weight. It also sets `gain`. */
  private search(term: i32): f64 {
    const startCost = this.listCrossings(term);
    this.gain = 0;
    return this.crossingCount === 0 ? 0 : this.sweepCrossings(startCost);
  }

  /** Lists the step at which each row changes sides. Gives what the cost would rise by at a step below them all. */
  private listCrossings(term: i32): f64 {
    const sample = this.sample;
    const column = sample.column(term);
    let count = 0;
    let cost: f64 = 0;
    for (let i = 0; i < sample.count; i++) {
      const value = column[i];
      const regret = sample.regrets[i];
      if (abs(value) < NEGLIGIBLE) continue;
      const startsLeft = value > 0;
      const isLeft = sample.margins[i] <= 0;
      this.steps[count] = -sample.margins[i] / value;
      this.changes[count++] = select<f64>(-regret, regret, startsLeft);
      cost += regret * f64(i32(startsLeft) - i32(isLeft));
    }
    this.crossingCount = count;
    return cost;
  }

  /** The step of least cost: midway between two crossings, and of equals the shortest. */
  private sweepCrossings(cost: f64): f64 {
    const steps = this.steps;
    const count = this.crossingCount;
    this.sorter.rank(steps, this.order, count);
    let best = steps[0] - 1;
    let least = cost;
    for (let i = 0; i < count; i++) {
      cost += this.changes[this.order[i]];
      if (cost > least) continue;
      const next = i + 1 < count ? steps[i + 1] : steps[i] + 2;
      const step = (steps[i] + next) / 2;
      if (next - steps[i] < RESOLUTION || (cost === least && abs(step) >= abs(best))) continue;
      least = cost;
      best = step;
    }
    this.gain = -least;
    return best;
  }
}
