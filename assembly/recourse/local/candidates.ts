// The values that a local search tries for each feature, and what each was last seen to do.
//
// A category has all its levels. A number has some of its cells' edges, and where the model has slopes some
// distances too, both denser near the instance. They are drawn afresh for every survey, within the best plan's cost.
import { Norm, Rule } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Random } from "../../core/random";
import { Moves } from "../problem/moves";
import { Problem } from "../problem/problem";

/** The most candidates of each kind on each side of the instance. */
export const MAX_PER_SIDE = 16;
/** The nearest distance, as a share of the farthest. */
const NEAREST: f64 = 1 / 32;
/** In a number's scales, or else its own size: a range that is wide, and one that is as good as endless. */
const WIDE: f64 = 1000;
const WIDEST: f64 = 1e12;

@unmanaged
export class Candidates {
  /** Each feature's first candidate, and then the number of candidates. */
  readonly starts: Vec<i32>;
  readonly values: Vec<f64>;
  readonly costs: Vec<f64>;
  readonly capacity: i32;

  private readonly moves: Moves;
  private readonly edges: Vec<i32>;
  private count: i32 = 0;

  constructor(
    private readonly problem: Problem,
    private readonly random: Random,
  ) {
    const capacity = problem.moves.grid.cellCount + (4 * MAX_PER_SIDE + 1) * problem.featureCount;
    this.moves = problem.moves;
    this.capacity = capacity;
    this.starts = vec<i32>(problem.featureCount + 1);
    this.values = vec<f64>(capacity);
    this.costs = vec<f64>(capacity);
    this.edges = vec<i32>(problem.moves.grid.cellCount);
  }

  /** Draws up to `perSide` of each kind on each side, that cost less than `ceiling`. A feature's first is its cheapest. */
  draw(perSide: i32, ceiling: f64): void {
    const problem = this.problem;
    const moves = this.moves;
    const hasSlopes = !problem.model.isStepwise;
    this.count = 0;
    for (let f = 0; f < problem.featureCount; f++) {
      this.starts[f] = this.count;
      this.add(f, moves.values[moves.originCells[f]]);
      if (!(moves.lows[f] <= moves.highs[f])) continue;
      if (problem.moves.isCategory[f]) {
        for (let cell = moves.grid.starts[f]; cell < moves.grid.missingCell(f); cell++)
          if (cell !== moves.originCells[f] && moves.costs[cell] < ceiling) this.add(f, moves.values[cell]);
        continue;
      }
      for (let sign = -1; sign <= 1; sign += 2) {
        this.addEdges(f, sign, perSide, ceiling);
        if (hasSlopes) this.addDistances(f, sign, perSide, ceiling);
      }
    }
    this.starts[problem.featureCount] = this.count;
    problem.steps -= 60 * this.count + 2 * moves.grid.cellCount;
  }

  /** The candidate that best stands for a value. */
  nearest(feature: i32, value: f64): i32 {
    let nearest = this.starts[feature];
    for (let candidate = nearest + 1; candidate < this.starts[feature + 1] && !isNaN(value); candidate++)
      if (!(abs(this.values[nearest] - value) <= abs(this.values[candidate] - value))) nearest = candidate;
    return nearest;
  }

  /** How far a number can go in a direction for a cost. */
  reach(feature: i32, sign: i32, cost: f64): f64 {
    const moves = this.moves;
    const rule = moves.rule(feature);
    const instance = moves.instance[feature];
    const rate = rule[sign > 0 ? Rule.UpRate : Rule.DownRate];
    const units = moves.norm === Norm.L2 ? Math.sqrt(cost) : cost;
    const allowed = sign > 0 ? moves.highs[feature] - instance : instance - moves.lows[feature];
    if (rule[Rule.Flat] !== 0 && rate > units) return 0;
    const affordable = rule[Rule.Flat] === 0 && rate > 0 ? units / rate : Infinity;
    const reach = min(allowed, affordable);
    const unit = rule[Rule.Flat] === 0 && rate > 0 ? 1 / rate : 1 + abs(instance);
    if (reach <= WIDE * unit) return max(0, reach);
    // In so wide a range, every order of magnitude has its turn.
    const span = reach < WIDEST * unit ? reach / unit : WIDE * WIDE;
    return unit * span ** this.random.next();
  }

  private addEdges(feature: i32, sign: i32, perSide: i32, ceiling: f64): void {
    const moves = this.moves;
    const grid = moves.grid;
    let count = 0;
    for (
      let cell = moves.originCells[feature] + sign;
      cell >= grid.starts[feature] && cell < grid.missingCell(feature);
      cell += sign
    )
      if (moves.costs[cell] < ceiling) this.edges[count++] = cell;
    for (let i = 0, next = 0; i < perSide && next < count; i++) {
      const share = (f64(i) + this.random.next()) / perSide;
      const place = count <= perSide ? i : max(next, i32(count * share * Math.sqrt(share)));
      this.add(feature, moves.values[this.edges[place]]);
      next = place + 1;
    }
  }

  private addDistances(feature: i32, sign: i32, perSide: i32, ceiling: f64): void {
    const moves = this.moves;
    const instance = moves.instance[feature];
    const reach = this.reach(feature, sign, ceiling);
    const jitter = this.random.next();
    for (let i = 0, last = instance; i < perSide && reach > 0; i++) {
      const share = i === 0 ? 1 : (f64(perSide - i) - jitter) / (perSide - 1);
      const far = instance + sign * reach * max(share * share, NEAREST * share);
      const snapped = sign > 0 ? moves.lattice.atLeast(feature, far) : moves.lattice.atMost(feature, far);
      const value = max(moves.lows[feature], min(moves.highs[feature], snapped));
      if (value !== last && value !== instance) this.add(feature, value);
      last = value;
    }
  }

  private add(feature: i32, value: f64): void {
    this.values[this.count] = value;
    this.costs[this.count++] = this.moves.isChange(feature, value) ? this.moves.costOf(feature, value) : 0;
  }
}
