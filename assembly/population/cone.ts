// Random edits of the row in focus, in a cone around the way that most lowers the input distance (Gu et al. 2026,
// Algorithms 2 and 3). A category's levels lie where the input space has them.
//
// That way mostly leads back to where a row came from, so some of the edits are drawn from the whole sphere.

import { Vec, vec } from "../core/memory";
import { Random } from "../core/random";
import { Moves } from "../recourse/problem/moves";
import { Problem } from "../recourse/problem/problem";
import { InputSpace } from "./input-space";

const HALF_ANGLE: f64 = Math.PI / 4;
const GUIDED_SHARE: f64 = 0.5;
/** The most features in one edit: the paper's h. */
const MOST_FEATURES = 3;
/** How often an edit picks among the features that are already changed, and how often it undoes one of them. */
const REVISIT_SHARE: f64 = 0.3;
const UNDO_SHARE: f64 = 0.25;
/** Lengths are log-uniform between these multiples of the row's cost, or of the usual one if that is more. */
const SHORTEST: f64 = 0.04;
const LONGEST: f64 = 2;
/** A step among a category's columns, and the temperature at which a level is drawn from where it ends. */
const CATEGORY_STEP: f64 = 1.5;
const TEMPERATURE: f64 = 0.5;
const NONE = -1;

@unmanaged
export class Cone {
  /** By column, the way down the input distance. Its owner writes it for the features that may move. */
  readonly guide: Vec<f64>;
  /** The features of the row in focus that have somewhere to go. */
  readonly movable: Vec<i32>;
  movableCount: i32 = 0;
  isGuided: bool = true;
  /** About the mean cost of the rows that have changed. Its owner keeps it up to date. */
  usualCost: f64 = 1;
  /** The number of coordinates drawn since its owner last cleared it. */
  draws: f64 = 0;

  private readonly moves: Moves;
  /** Whether the model cannot tell two values of a cell apart. */
  private readonly isStepwise: bool;
  private readonly numbers: Vec<i32>;
  private readonly axis: Vec<f64>;
  private readonly direction: Vec<f64>;

  constructor(
    problem: Problem,
    private readonly space: InputSpace,
    private readonly random: Random,
  ) {
    this.moves = problem.moves;
    this.isStepwise = problem.model.isStepwise;
    this.guide = vec<f64>(space.columnCount);
    this.movable = vec<i32>(problem.featureCount);
    this.numbers = vec<i32>(MOST_FEATURES);
    this.axis = vec<f64>(MOST_FEATURES);
    this.direction = vec<f64>(space.columnCount + MOST_FEATURES);
  }

  /** Turns to the row that has just come into focus. */
  open(): void {
    const moves = this.moves;
    this.movableCount = 0;
    for (let f = 0; f < this.space.featureCount; f++) {
      const isStuck = moves.lows[f] === moves.instance[f] && moves.highs[f] === moves.instance[f];
      if (moves.lows[f] <= moves.highs[f] && !isStuck) this.movable[this.movableCount++] = f;
    }
  }

  /** Edits a few features of a row that costs `cost`. */
  mutate(row: Vec<f64>, cost: f64): void {
    const random = this.random;
    if (random.next() < UNDO_SHARE && this.undoOne(row) && random.below(2) === 0) return;
    const isGuided = this.isGuided && random.next() < GUIDED_SHARE;
    let count = 0;
    for (let left = 1 + i32(MOST_FEATURES * random.next() * random.next()); left > 0; left--) {
      let f = random.next() < REVISIT_SHARE ? this.anyChanged(row) : NONE;
      if (f === NONE) f = this.movable[random.below(this.movableCount)];
      if (this.space.isCategory[f]) this.moveCategory(row, f, isGuided);
      else this.numbers[count++] = f;
    }
    for (let i = 0; i < count; i++) this.axis[i] = this.guide[this.space.starts[this.numbers[i]]];
    this.draw(this.axis, count, isGuided);
    const length = this.drawLength(cost);
    for (let i = 0; i < count; i++) this.moveNumber(row, this.numbers[i], length * this.direction[i]);
  }

  /** Says whether the row had a change to undo. */
  undoOne(row: Vec<f64>): bool {
    const f = this.anyChanged(row);
    if (f !== NONE) row[f] = this.moves.instance[f];
    return f !== NONE;
  }

  /** The allowed value of a number that is nearest to `value`. For trees, the cheapest that does the same. */
  settle(feature: i32, value: f64): f64 {
    const moves = this.moves;
    const instance = moves.instance[feature];
    const lattice = moves.lattice;
    const rises = value > instance;
    let wanted: f64;
    if (this.isStepwise) {
      const cell = moves.grid.cellOf(feature, value);
      if (cell === moves.grid.cellOf(feature, instance)) return instance;
      wanted = rises ? lattice.firsts[cell] : lattice.lasts[cell];
    } else {
      wanted = rises ? lattice.atLeast(feature, value) : lattice.atMost(feature, value);
    }
    const allowed = min(max(wanted, moves.lows[feature]), moves.highs[feature]);
    const allowedRises = allowed > instance;
    return allowedRises === rises && value !== instance ? allowed : instance;
  }

  /** The length of an edit of a row that costs `cost`, which is a square. */
  private drawLength(cost: f64): f64 {
    const shortest = Math.sqrt(max(this.usualCost, cost)) * SHORTEST;
    return shortest * Math.exp(Math.log(LONGEST / SHORTEST) * this.random.next());
  }

  private anyChanged(row: Vec<f64>): i32 {
    let chosen = NONE;
    for (let i = 0, seen = 0; i < this.movableCount; i++) {
      const f = this.movable[i];
      if (this.moves.isChange(f, row[f]) && this.random.below(++seen) === 0) chosen = f;
    }
    return chosen;
  }

  /** Moves by a number of scales, and for trees at least into the next cell. */
  private moveNumber(row: Vec<f64>, feature: i32, by: f64): void {
    const grid = this.moves.grid;
    let value = row[feature] + by * this.space.scales[feature];
    if (this.isStepwise) {
      const cell = grid.cellOf(feature, row[feature]);
      if (by > 0 && cell + 1 < grid.missingCell(feature)) value = max(value, grid.bottom(feature, cell + 1));
      if (by < 0 && cell > grid.starts[feature]) value = min(value, grid.tops[cell - 1]);
    }
    row[feature] = this.settle(feature, value);
  }

  /** Steps from the level's point, and draws an allowed level with odds of exp(−distance² / temperature). */
  private moveCategory(row: Vec<f64>, feature: i32, isGuided: bool): void {
    const moves = this.moves;
    const levels = this.space.levelCount(feature);
    this.draw(this.guide.from(this.space.starts[feature]), levels, isGuided);
    const present = row[feature];
    let total: f64 = 0;
    for (let level = 0; level < levels; level++) {
      const value = f64(level);
      if (value !== moves.instance[feature] && !moves.allows(feature, value)) continue;
      // The levels' points are equally long, so only their products with the end of the step differ.
      const nearness = f64(value === present) + Math.SQRT2 * CATEGORY_STEP * this.direction[level];
      const odds = Math.exp(nearness / TEMPERATURE);
      total += odds;
      if (this.random.next() * total < odds) row[feature] = value;
    }
  }

  /** A unit vector: within the half-angle of an axis if there is one to follow, and else anywhere. */
  private draw(axis: Vec<f64>, size: i32, isGuided: bool): void {
    const direction = this.direction;
    // Three uniform numbers add up to near enough a normal one.
    for (let i = 0; i < size; i++)
      direction[i] = this.random.next() + this.random.next() + this.random.next() - 1.5;
    this.draws += size;
    const axisSquare = isGuided ? product(axis, axis, size) : 0;
    if (axisSquare > 0) this.turnTowards(axis, axisSquare, size);
    else normalise(direction, size);
  }

  /** Replaces the direction d by cos θ a / ‖a‖ + sin θ p / ‖p‖ for a random θ, where p is d's part across the axis a. */
  private turnTowards(axis: Vec<f64>, axisSquare: f64, size: i32): void {
    const direction = this.direction;
    const along = product(direction, axis, size);
    const acrossSquare = product(direction, direction, size) - (along * along) / axisSquare;
    const sine = size > 1 && acrossSquare > 0 ? Math.sin(HALF_ANGLE * this.random.next()) : 0;
    // p = d − (d · a) a / ‖a‖², so the result is a sum of d and a.
    const ofDirection = sine > 0 ? sine / Math.sqrt(acrossSquare) : 0;
    const ofAxis = Math.sqrt((1 - sine * sine) / axisSquare) - (ofDirection * along) / axisSquare;
    for (let i = 0; i < size; i++) direction[i] = ofDirection * direction[i] + ofAxis * axis[i];
  }
}

function normalise(vector: Vec<f64>, size: i32): void {
  const length = Math.sqrt(product(vector, vector, size));
  for (let i = 0; i < size; i++) vector[i] /= length;
}

/** a · b, added in order. `dot` adds in pairs, and a seed's plans depend on the last bit. */
function product(a: Vec<f64>, b: Vec<f64>, size: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < size; i++) sum += a[i] * b[i];
  return sum;
}
