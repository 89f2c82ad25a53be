// The end game. When the bound is near the best cost, few values are left, and what remains is a subset sum: which
// of them together land just inside the goal. Bounding a node for each would take a hundred times longer than this.
//
// A plan costs at least the Lagrangian's bound plus its values' reduced costs. So list the departures from the
// Lagrangian's point, and try every set of them whose reduced costs fit under the limit (Balas and Zemel 1980).
import { Records, records, Vec, vec } from "../../core/memory";
import { dot } from "../../core/vectors";
import { Problem } from "../problem/problem";
import { Demands, SUM_ERROR } from "./demands";
import { Domain } from "./domain";
import { Filler } from "./filler";
import { Lagrangian } from "./lagrangian";
import { Repair } from "./repair";
import { NO_FEATURE } from "./split";

const MAX_DEPARTURES = 256;
const MAX_DEPTH = 64;
/** The most values that are listed on each side of a number's own. */
const MAX_RUN = 64;
/** Each pass looks this many times farther than the last, so that good plans narrow the later ones. */
const WIDENING: f64 = 3;
const FIRST_REACH: f64 = 1 / 256;

@unmanaged
class Departure {
  value: f64 = 0;
  reducedCost: f64 = 0;
  /** What it adds to the cost, and to the multipliers' sum of the deficits. */
  cost: f64 = 0;
  deficit: f64 = 0;
  /** Of this and all later departures, the least reduced cost for each unit by which that sum falls, and rises. */
  fallRate: f64 = 0;
  riseRate: f64 = 0;
  feature: i32 = 0;
}

@unmanaged
export class Core {
  private count: i32 = 0;
  private readonly departures: Records<Departure>;
  /** What each departure adds to each deficit, and the deficits at each depth. */
  private readonly effects: Vec<f64>;
  private readonly deficits: Vec<f64>;
  private readonly point: Vec<f64>;
  private readonly isTaken: Vec<u8>;
  private readonly filler: Filler;
  /** The pass in hand tries the sets whose reduced costs add up to less. */
  private reach: f64 = 0;
  private reserve: f64 = 0;
  /** What rounding may add to the multipliers' sum of the deficits. */
  private error: f64 = 0;
  private stepsPerSet: f64 = 0;

  constructor(
    private readonly problem: Problem,
    private readonly demands: Demands,
    private readonly domain: Domain,
    private readonly lagrangian: Lagrangian,
    private readonly repair: Repair,
  ) {
    this.departures = records<Departure>(MAX_DEPARTURES + 1);
    this.effects = vec<f64>(MAX_DEPARTURES * demands.capacity);
    this.deficits = vec<f64>((MAX_DEPTH + 1) * demands.capacity);
    this.point = vec<f64>(problem.featureCount);
    this.filler = new Filler(problem, demands, domain, repair);
    this.isTaken = vec<u8>(problem.featureCount);
  }

  /** Searches around the Lagrangian's latest point for at most `steps`, and gives the bound that it has proved. */
  run(multipliers: Vec<f64>, steps: f64): f64 {
    const problem = this.problem;
    const demands = this.demands;
    const bound = this.lagrangian.bound;
    this.reserve = max(0, problem.steps - steps);
    this.stepsPerSet = 28 + 3 * demands.count;
    for (let f = 0; f < problem.featureCount; f++)
      if (this.domain.isStepless[f] && this.domain.choices[f].isOpen) return bound;
    this.point.copy(this.lagrangian.point, problem.featureCount);
    this.filler.choose(this.lagrangian.prices);
    const filler = this.filler.feature;
    const cost = problem.moves.costOfRow(this.point);
    const rest = filler === NO_FEATURE ? cost : cost - this.costOf(filler, this.point[filler]);
    demands.deficitsAt(this.point, this.deficits);
    const deficit = dot(multipliers, this.deficits, demands.count) + demands.allowance(multipliers);
    this.error = SUM_ERROR * (abs(deficit) + abs(cost));
    let proved: f64 = 0;
    for (let wanted = FIRST_REACH * (this.repair.limit - bound); ; wanted *= WIDENING) {
      const room = this.repair.limit - bound;
      if (proved >= room) return Infinity;
      this.reach = wanted * 2 > room ? room : wanted;
      const isWhole = this.list();
      if (this.reach <= proved || !this.extend(0, 0, 0, rest, deficit)) break;
      proved = this.reach;
      if (!isWhole) break;
    }
    return proved >= this.repair.limit - bound ? Infinity : bound + proved;
  }

  /** Lists the departures within reach, cheapest first. If they are too many, it shortens the reach and says so. */
  private list(): bool {
    const domain = this.domain;
    const reach = this.reach;
    this.count = 0;
    for (let f = 0; f < this.problem.featureCount; f++) {
      const choices = domain.choices[f];
      if (!choices.isOpen || f === this.filler.feature) continue;
      if (choices.mayStay && this.problem.moves.isChange(f, this.point[f]))
        this.insert(f, this.problem.moves.instance[f]);
      if (choices.mayFall) this.listSpan(f, choices.fallLow, choices.fallHigh);
      if (choices.mayRise) this.listSpan(f, choices.riseLow, choices.riseHigh);
    }
    while (this.count > 0 && this.departures[this.count - 1].reducedCost >= this.reach) this.count--;
    this.describe();
    return this.reach === reach;
  }

  private listSpan(feature: i32, low: f64, high: f64): void {
    if (!this.demands.form.isNumber(feature)) {
      for (let level = low; level <= high; level++)
        if (level !== this.point[feature]) this.insert(feature, level);
      return;
    }
    const cheapest = this.lagrangian.cheapestIn(feature, low, high);
    if (cheapest !== this.point[feature]) this.insert(feature, cheapest);
    for (let sign = -1; sign <= 1; sign += 2) {
      let value = cheapest;
      for (let run = 0; value !== (sign < 0 ? low : high); run++) {
        value = sign < 0 ? this.domain.below(feature, value) : this.domain.above(feature, value);
        if (run === MAX_RUN) this.reach = min(this.reach, this.lagrangian.reducedCost(feature, value));
        if (run === MAX_RUN || !this.insert(feature, value)) break;
      }
    }
  }

  private insert(feature: i32, value: f64): bool {
    const reducedCost = max(0, this.lagrangian.reducedCost(feature, value));
    this.problem.steps -= 30;
    if (!(reducedCost < this.reach)) return false;
    let at = this.count;
    while (at > 0 && this.departures[at - 1].reducedCost > reducedCost) at--;
    const departure = this.departures[at];
    this.departures.from(at + 1).copy(this.departures.from(at), this.count - at);
    this.problem.steps -= 3 * (this.count - at);
    departure.feature = feature;
    departure.value = value;
    departure.reducedCost = reducedCost;
    if (this.count < MAX_DEPARTURES) this.count++;
    else this.reach = min(this.reach, this.departures[MAX_DEPARTURES].reducedCost);
    return true;
  }

  private describe(): void {
    const demands = this.demands;
    // The filler may make up a deficit, or take a surplus, for next to nothing.
    const hasFiller = this.filler.feature !== NO_FEATURE;
    let fallRate = hasFiller ? 0 : Infinity;
    let riseRate: f64 = hasFiller ? 0 : 1;
    for (let d = this.count - 1; d >= 0; d--) {
      const departure = this.departures[d];
      const f = departure.feature;
      const effects = this.effects.from(d * demands.count);
      for (let i = 0; i < demands.count; i++) effects[i] = this.loss(demands.gains(i), f, departure.value);
      departure.cost = this.costOf(f, departure.value) - this.costOf(f, this.point[f]);
      departure.deficit = this.loss(this.lagrangian.prices, f, departure.value);
      const rate = departure.reducedCost / abs(departure.deficit);
      if (departure.deficit < 0) fallRate = min(fallRate, rate);
      if (departure.deficit > 0) riseRate = min(riseRate, rate);
      departure.fallRate = fallRate;
      departure.riseRate = riseRate;
    }
    this.problem.steps -= f64(20 + 6 * demands.count) * this.count;
  }

  @inline
  private loss(row: Vec<f64>, feature: i32, value: f64): f64 {
    return this.demands.gainOf(row, feature, this.point[feature]) - this.demands.gainOf(row, feature, value);
  }

  @inline
  private costOf(feature: i32, value: f64): f64 {
    return this.problem.moves.isChange(feature, value) ? this.problem.moves.costOf(feature, value) : 0;
  }

  /**
   * Tries the point, whose `cost` lacks the filler's, and every further set of the departures from `first` on.
   * False if it had to give up.
   */
  private extend(first: i32, depth: i32, spent: f64, cost: f64, deficit: f64): bool {
    const problem = this.problem;
    const count = this.demands.count;
    const deficits = this.deficits.from(depth * count);
    const filler = this.filler;
    if (filler.feature === NO_FEATURE) {
      if (deficit <= this.error) this.repair.consider(this.point, cost, deficits);
    } else if (filler.mayComplete(this.point[filler.feature], cost, deficit - this.error)) {
      if (!filler.complete(this.point, cost, deficit - this.error, deficits)) return false;
    }
    this.reach = min(this.reach, this.repair.limit - this.lagrangian.bound);
    const next = deficits.from(count);
    for (let d = first; d < this.count; d++) {
      const departure = this.departures[d];
      // A deficit must be made up, and a surplus either given back or paid for.
      const owed =
        deficit > this.error ? (deficit - this.error) * departure.fallRate : -deficit * departure.riseRate;
      if (spent + max(owed, departure.reducedCost) >= this.reach) break;
      const f = departure.feature;
      if (this.isTaken[f]) continue;
      problem.steps -= this.stepsPerSet;
      if (problem.steps < this.reserve || depth === MAX_DEPTH) return false;
      const effects = this.effects.from(d * count);
      for (let i = 0; i < count; i++) next[i] = deficits[i] + effects[i];
      const present = this.point[f];
      this.point[f] = departure.value;
      this.isTaken[f] = 1;
      const isDone = this.extend(
        d + 1,
        depth + 1,
        spent + departure.reducedCost,
        cost + departure.cost,
        deficit + departure.deficit,
      );
      this.isTaken[f] = 0;
      this.point[f] = present;
      if (!isDone) return false;
    }
    return true;
  }
}
