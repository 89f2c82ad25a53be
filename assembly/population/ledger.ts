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
import { Cohort } from "./cohort";
import { Embedding } from "./embedding";

/** The price, as a share of what a move would add to the input distance if each row were matched with itself. */
const THRIFT: f64 = 0.2;
/** Even at a balance of 1, a cost of 1 in every row weighs this share of the output distance at the start. */
const LEAST_THRIFT: f64 = 1e-5;

@unmanaged
export class Ledger {
  input!: Slices;
  output!: Line;
  inputWeight: f64 = 0;
  outputWeight: f64 = 0;
  price: f64 = 0;
  totalCost: f64 = 0;

  private firstDistance: f64 = 0;
  private image!: Vec<f64>;

  constructor(
    private readonly cohort: Cohort,
    private readonly embedding: Embedding,
  ) {}

  /** Starts from the cohort as it was given, whose embedding is `points`. */
  open(
    arena: Arena,
    sorter: Sorter,
    points: Vec<f64>,
    target: Vec<f64>,
    targetSize: i32,
    directions: Vec<f64>,
    directionCount: i32,
  ): void {
    const count = this.cohort.count;
    const width = this.embedding.columnCount;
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
    this.output = Line.create(arena, sorter, this.cohort.outputs, count, target, targetSize);
    this.firstDistance = this.output.distance;
    this.totalCost = 0;
    this.image = arena.vec<f64>(directionCount);
  }

  weigh(balance: f64): void {
    const thrift = (THRIFT * (1 - balance)) / this.embedding.columnCount;
    this.inputWeight = 1 - balance;
    this.outputWeight = balance;
    this.price = max(thrift, LEAST_THRIFT * balance * this.firstDistance) / this.cohort.count;
  }

  get objective(): f64 {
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
    const moved = output === this.cohort.outputs[index] ? 0 : this.output.change(index, output);
    return this.total(0, moved, cost - this.cohort.costs[index]);
  }

  /** What the first term would gain if a row alone had these values. */
  inputChange(index: i32, row: Vec<f64>): f64 {
    this.project(index, row, this.image);
    return this.inputWeight * this.input.change(index, this.image);
  }

  /** The image of a row's new values, from that of its present ones. */
  project(index: i32, row: Vec<f64>, image: Vec<f64>): void {
    const present = this.cohort.row(index);
    this.input.imageOfRow(index, image);
    for (let f = 0; f < this.cohort.width; f++) {
      if (row[f] === present[f]) continue;
      this.shift(image, f, present[f], -1);
      this.shift(image, f, row[f], 1);
    }
  }

  private shift(image: Vec<f64>, feature: i32, value: f64, sign: f64): void {
    const column = this.embedding.columnOf(feature, value);
    if (column >= 0) this.input.shift(image, column, sign * this.embedding.amountOf(feature, value));
  }
}
