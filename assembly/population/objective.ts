// The objective, kept up to date as rows change:
//
//   (1 − balance) × input distance + balance × output distance + price × Σ cost²
//
// The last term is not DISCOVER's. Two people who trade values leave both distances as they were, and it is what
// makes them pay for it.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Sorter } from "../core/sort";
import { Line } from "../transport/line";
import { Slices } from "../transport/slices";
import { InputSpace } from "./input-space";
import { Population } from "./population";

/** The price, as a share of what a move would add to the input distance if each row were matched with itself. */
const PRICE_SHARE: f64 = 0.2;
/** Even at a balance of 1, a cost of 1 in every row weighs this share of the output distance at the start. */
const LEAST_PRICE_SHARE: f64 = 1e-5;

@unmanaged
export class Objective {
  input!: Slices;
  output!: Line;
  inputWeight: f64 = 0;
  outputWeight: f64 = 0;
  price: f64 = 0;
  totalCost: f64 = 0;

  private firstDistance: f64 = 0;
  private image!: Vec<f64>;

  constructor(
    private readonly population: Population,
    private readonly space: InputSpace,
  ) {}

  /** Starts from the population as it was given, which lies at `points` in the input space. */
  open(
    arena: Arena,
    sorter: Sorter,
    points: Vec<f64>,
    target: Vec<f64>,
    targetSize: i32,
    directions: Vec<f64>,
    directionCount: i32,
  ): void {
    const count = this.population.count;
    const width = this.space.columnCount;
    this.input = Slices.create(
      arena,
      sorter,
      points,
      count,
      points,
      count,
      width,
      directions,
      directionCount,
    );
    this.output = Line.create(arena, sorter, this.population.outputs, count, target, targetSize);
    this.firstDistance = this.output.distance;
    this.totalCost = 0;
    this.image = arena.vec<f64>(directionCount);
  }

  weigh(balance: f64): void {
    const usual = (PRICE_SHARE * (1 - balance)) / this.space.columnCount;
    this.inputWeight = 1 - balance;
    this.outputWeight = balance;
    this.price = max(usual, LEAST_PRICE_SHARE * balance * this.firstDistance) / this.population.count;
  }

  get value(): f64 {
    return this.total(this.input.distance, this.output.distance, this.totalCost);
  }

  @inline
  total(input: f64, output: f64, cost: f64): f64 {
    return this.inputWeight * input + this.outputWeight * output + this.price * cost;
  }

  /** A row's part of the two distances (Gu et al. 2026, equation 8). */
  impact(index: i32): f64 {
    return this.total(this.input.share(index), this.output.share(index), 0);
  }

  /** What the last two terms would gain if a row alone had this output and cost. Below 0, an edit earns its cost. */
  ownChange(index: i32, output: f64, cost: f64): f64 {
    const moved = output === this.population.outputs[index] ? 0 : this.output.change(index, output);
    return this.total(0, moved, cost - this.population.costs[index]);
  }

  /** What the first term would gain if a row alone had these values. */
  inputChange(index: i32, row: Vec<f64>): f64 {
    this.project(index, row, this.image);
    return this.inputWeight * this.input.change(index, this.image);
  }

  /** The image of a row's new values, from that of its present ones. */
  project(index: i32, row: Vec<f64>, image: Vec<f64>): void {
    const present = this.population.row(index);
    this.input.imageOfRow(index, image);
    for (let f = 0; f < this.population.width; f++) {
      if (row[f] === present[f]) continue;
      this.shift(image, f, present[f], -1);
      this.shift(image, f, row[f], 1);
    }
  }

  private shift(image: Vec<f64>, feature: i32, value: f64, sign: f64): void {
    const column = this.space.columnOf(feature, value);
    if (column >= 0) this.input.shift(image, column, sign * this.space.amountOf(feature, value));
  }
}
