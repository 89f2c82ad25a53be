// The values that each feature may still take in a node of the search, and the trail that brings back a parent's.
import { Norm, Rule } from "../../core/abi";
import { nextUp } from "../../core/float";
import { Records, records, Vec, vec } from "../../core/memory";
import { Moves } from "../problem/moves";
import { Choices } from "./choices";
import { Demands } from "./demands";

/** One change moves a score by at most this many times the demands' size. Beyond it rounding would decide. */
const HORIZON: f64 = 1e6;
const TRAIL_PER_FEATURE = 32;
const LEAST_TRAIL = 4096;

@unmanaged
export class Domain {
  readonly choices: Records<Choices>;
  /** 1 for a number that can take any value at all. */
  readonly isStepless: Vec<u8>;
  /** About how far apart a stepped number's values lie, and 0 for any other feature. */
  readonly steps: Vec<f64>;
  /** No point of the whole domain costs more. */
  dearest: f64 = 0;
  /** Whether every point costs a whole number, as it does for the l0 norm. */
  hasWholeCosts: bool = false;
  trailLength: i32 = 0;

  private readonly trail: Records<Choices>;
  private readonly trailCapacity: i32;

  constructor(
    private readonly moves: Moves,
    private readonly demands: Demands,
  ) {
    const count = moves.grid.featureCount;
    const isStepless = vec<u8>(count);
    const steps = vec<f64>(count);
    for (let f = 0; f < count; f++) {
      const value = moves.lattice.atLeast(f, Math.PI);
      const next = moves.lattice.atLeast(f, nextUp(value));
      isStepless[f] = u8(next === nextUp(value));
      if (demands.form.isNumber(f) && !isStepless[f]) steps[f] = next - value;
    }
    const trailCapacity = LEAST_TRAIL + TRAIL_PER_FEATURE * count;
    this.isStepless = isStepless;
    this.steps = steps;
    this.choices = records<Choices>(count);
    this.trailCapacity = trailCapacity;
    this.trail = records<Choices>(trailCapacity);
  }

  /** Whether the trail can take one more node's edits. */
  @inline
  get hasRoom(): bool {
    return this.trailLength + this.moves.grid.featureCount + 2 <= this.trailCapacity;
  }

  /** Allows all that the rules allow. */
  open(): void {
    const moves = this.moves;
    this.trailLength = 0;
    this.dearest = 0;
    this.hasWholeCosts = true;
    for (let f = 0; f < moves.grid.featureCount; f++) {
      const choices = this.choices[f];
      const instance = isNaN(moves.instance[f]) ? -1 : moves.instance[f];
      const isNumber = this.demands.form.isNumber(f);
      const isStuck = !(moves.lows[f] <= moves.highs[f]) || (isNumber && isNaN(moves.instance[f]));
      choices.feature = f;
      choices.mayStay = !moves.mustChange(f);
      choices.fallLow = isStuck ? Infinity : moves.lows[f];
      choices.fallHigh = min(moves.highs[f], this.below(f, instance));
      choices.riseLow = max(moves.lows[f], this.above(f, instance));
      choices.riseHigh = isStuck ? -Infinity : moves.highs[f];
      if (isNumber && !isStuck) this.keepWithinHorizon(choices);
      const fall = choices.mayFall ? moves.costOf(f, choices.fallLow) : 0;
      const rise = choices.mayRise ? moves.costOf(f, choices.riseHigh) : 0;
      this.dearest += max(fall, rise);
      if (choices.mayMove && !(this.isFlat(f) && fall === floor(fall) && rise === floor(rise)))
        this.hasWholeCosts = false;
    }
  }

  /** A feature's choices, to be narrowed until `undo`. */
  edit(feature: i32): Choices {
    this.trail[this.trailLength++].copy(this.choices[feature]);
    return this.choices[feature];
  }

  /** Takes the latest edit off the trail if it changed nothing. */
  forgetIdleEdit(): void {
    const saved = this.trail[this.trailLength - 1];
    if (saved.equals(this.choices[saved.feature])) this.trailLength--;
  }

  undo(trailLength: i32): void {
    while (this.trailLength > trailLength) {
      const saved = this.trail[--this.trailLength];
      this.choices[saved.feature].copy(saved);
    }
  }

  /** Keeps a feature to the values between two of its lattice. */
  confine(feature: i32, low: f64, high: f64): void {
    const choices = this.edit(feature);
    const instance = this.moves.instance[feature];
    choices.fallLow = max(choices.fallLow, low);
    choices.riseLow = max(choices.riseLow, low);
    choices.fallHigh = min(choices.fallHigh, high);
    choices.riseHigh = min(choices.riseHigh, high);
    if (isNaN(instance) ? low > -Infinity : instance < low || instance > high) choices.mayStay = false;
  }

  /** Makes a feature stay, or makes it move. */
  decide(feature: i32, stays: bool): void {
    const choices = this.edit(feature);
    choices.mayStay = stays;
    if (stays) choices.fallHigh = choices.riseHigh = -Infinity;
    if (stays) choices.fallLow = choices.riseLow = Infinity;
  }

  /** The value itself if the feature may take it, and else the nearest end of a span, or the instance's. */
  project(feature: i32, value: f64): f64 {
    const choices = this.choices[feature];
    const instance = this.moves.instance[feature];
    if (!choices.mayMove || (choices.mayStay && !this.moves.isChange(feature, value))) return instance;
    const falls = value < instance;
    if (choices.mayStay && !(falls ? choices.mayFall : choices.mayRise)) return instance;
    if (choices.mayFall && (falls || !choices.mayRise))
      return max(choices.fallLow, min(value, choices.fallHigh));
    return isNaN(value) ? choices.riseLow : max(choices.riseLow, min(value, choices.riseHigh));
  }

  /** The greatest value that a number may take up to another, or −∞. */
  atMost(feature: i32, value: f64): f64 {
    const choices = this.choices[feature];
    const instance = this.moves.instance[feature];
    const snapped = this.moves.lattice.atMost(feature, value);
    if (choices.mayRise && value >= choices.riseLow) return min(choices.riseHigh, snapped);
    if (choices.mayStay && value >= instance) return instance;
    return choices.mayFall && value >= choices.fallLow ? min(choices.fallHigh, snapped) : -Infinity;
  }

  /** The least value that a number may take from another on, or ∞. */
  atLeast(feature: i32, value: f64): f64 {
    const choices = this.choices[feature];
    const instance = this.moves.instance[feature];
    const snapped = this.moves.lattice.atLeast(feature, value);
    if (choices.mayFall && value <= choices.fallHigh) return max(choices.fallLow, snapped);
    if (choices.mayStay && value <= instance) return instance;
    return choices.mayRise && value <= choices.riseHigh ? max(choices.riseLow, snapped) : Infinity;
  }

  /** The next value of a feature's lattice, whatever the domain. */
  @inline
  above(feature: i32, value: f64): f64 {
    return this.moves.lattice.atLeast(feature, nextUp(value));
  }

  @inline
  below(feature: i32, value: f64): f64 {
    return this.moves.lattice.atMost(feature, -nextUp(-value));
  }

  @inline
  isFlat(feature: i32): bool {
    return this.moves.rule(feature)[Rule.Flat] !== 0;
  }

  /** What multiplies the length of a change, its square for the l2 norm, or 1 where the cost is flat. */
  @inline
  rateOf(feature: i32, direction: Rule): f64 {
    const rate = this.moves.rule(feature)[direction];
    return this.moves.norm === Norm.L2 ? rate * rate : rate;
  }

  private keepWithinHorizon(choices: Choices): void {
    const f = choices.feature;
    const weight = this.demands.weights[f];
    const reach = weight > 0 ? (HORIZON * max(1, this.demands.size)) / weight : 0;
    const lattice = this.moves.lattice;
    if (choices.fallHigh - choices.fallLow > reach)
      choices.fallLow = lattice.atMost(f, choices.fallHigh - reach);
    if (choices.riseHigh - choices.riseLow > reach)
      choices.riseHigh = lattice.atLeast(f, choices.riseLow + reach);
  }
}
