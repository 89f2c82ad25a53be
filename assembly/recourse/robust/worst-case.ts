// Moves a row's logits as far against a goal as the models of an ellipsoid can.
//
// A class that must lead faces each rival at that rival's best, which is exact. A probability among three classes or more
// faces them all at their best at once, which no one model may manage, so there the margin is a bound. On a linear model
// the margin is concave, unless the goal is loose.
import { Aim, Link } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { applyLink, invertLink, softplus } from "../../model/link";
import { Model } from "../../model/model";
import { Network } from "../../model/network";
import { Goal, Shape } from "../target/goal";
import { logSumExcept } from "./curvature";
import { Ellipsoid } from "./ellipsoid";
import { LastLayer } from "./last-layer";

/** A search's scores move this much farther, so that the margin of its plans is not lost to rounding. */
const SHIFT_FACTOR: f64 = 1 + 1e-9;

@unmanaged
export class WorstCase {
  /** What it adds to a prediction, at most. */
  readonly steps: f64;

  private readonly model: Model;
  private readonly ellipsoid: Ellipsoid;
  private readonly aim: Vec<f64> = vec<f64>(Aim.Size);
  private readonly goal: Goal = new Goal();
  /** √(2ε). */
  private radius: f64 = 0;
  /** For each score at the latest row: its spread and that spread's vector, its worst logit, and the margin's derivative. */
  private readonly spreads: Vec<f64>;
  private readonly whitened: Vec<f64>;
  private readonly logits: Vec<f64>;
  private readonly weights: Vec<f64>;
  /** A derivative by each of the last layer's inputs, and by each number. */
  private readonly pull: Vec<f64>;
  private readonly slopes: Vec<f64>;

  constructor(
    private readonly layer: LastLayer,
    hessian: Vec<f64>,
  ) {
    const model = layer.model;
    const count = model.scoreCount;
    this.model = model;
    this.steps = count * (60 + layer.size * (6 + f64(layer.size) / 4));
    this.ellipsoid = new Ellipsoid(hessian, layer.size, count);
    this.spreads = vec<f64>(count);
    this.whitened = vec<f64>(count * layer.size);
    this.logits = vec<f64>(count);
    this.weights = vec<f64>(count);
    this.pull = vec<f64>(layer.size);
    this.slopes = vec<f64>(model.forest.grid.featureCount);
  }

  /** Sets the ellipsoid, and the class with its least probability, or NaN if it must be the most probable. */
  configure(epsilon: f64, ridge: f64, output: i32, least: f64): void {
    this.radius = Math.sqrt(2 * epsilon);
    this.ellipsoid.setRidge(ridge);
    this.aim[Aim.Output] = output;
    this.aim[Aim.Low] = least;
    this.goal.read(this.aim, this.model);
  }

  /** By how much, in logits, a row meets the goal at worst. */
  marginAt(row: Vec<f64>): f64 {
    const goal = this.goal;
    const count = this.model.scoreCount;
    const logits = this.logits;
    this.model.predict(row);
    this.measure(row);
    for (let k = 0; k < count; k++) {
      logits[k] = this.layer.logits[k] + this.layer.steepness * this.shiftOf(k);
      if (goal.loose) logits[k] = -softplus(-logits[k]);
    }
    const edge = goal.wantsTop ? 0 : invertLink(Link.Softmax, 1, goal.low);
    this.weights.clear(count);
    this.weights[goal.score] = count === 1 && goal.output === 0 ? -1 : 1;
    const own = this.weights[goal.score] * logits[goal.score] - edge;
    if (goal.shape === Shape.Interval && !goal.loose) return own;
    if (goal.wantsTop) {
      const rival = goal.strongestRival(logits);
      this.weights[rival] = -1;
      return own - logits[rival];
    }
    const rivals = logSumExcept(logits, count, goal.score);
    for (let k = 0; k < count; k++) if (k !== goal.score) this.weights[k] = -Math.exp(logits[k] - rivals);
    return own - rivals;
  }

  /** Writes a linear model's margin to first order around a row, as a cut. The goal must not be loose. */
  tangentAt(row: Vec<f64>, cut: Vec<f64>): void {
    const network = changetype<Network>(this.model.network);
    const grid = network.grid;
    let constant = this.marginAt(row);
    for (let k = 0; k < this.model.scoreCount; k++) this.weights[k] *= this.layer.steepness;
    this.model.gradient(row, this.weights, this.slopes, cut);
    this.addGradient(row, this.weights, this.slopes, cut);
    for (let f = 0; f < grid.featureCount; f++) {
      const cell = this.model.cells[f];
      if (network.isSloped(f, cell)) cut[cell] = this.slopes[f];
      constant -= network.isSloped(f, cell) ? cut[cell] * row[f] : cut[cell];
    }
    cut[grid.cellCount] = constant;
  }

  /** Replaces the model's prediction for the row that it has just scored with the worst one. */
  worsen(row: Vec<f64>): void {
    const model = this.model;
    this.measure(row);
    for (let k = 0; k < model.scoreCount; k++) model.scores[k] += SHIFT_FACTOR * this.shiftOf(k);
    applyLink<f64>(model.link, model.steepness, model.scores, model.scoreCount, model.outputs);
  }

  /** Adds what the latest row's shifts bring to the gradient of a weighted sum of the scores. */
  addGradient(row: Vec<f64>, weights: Vec<f64>, slopes: Vec<f64>, entries: Vec<f64>): void {
    this.pull.clear(this.layer.size);
    for (let k = 0; k < this.model.scoreCount; k++) {
      if (weights[k] === 0 || this.spreads[k] === 0) continue;
      const factor = (weights[k] * this.shiftOf(k)) / (this.spreads[k] * this.spreads[k]);
      this.ellipsoid.addGradient(
        k,
        this.partnerOf(k),
        this.whitened.from(k * this.layer.size),
        factor,
        this.pull,
      );
    }
    this.layer.addGradient(row, this.pull, slopes, entries);
  }

  private measure(row: Vec<f64>): void {
    const layer = this.layer;
    layer.read(row);
    for (let k = 0; k < this.model.scoreCount; k++) {
      const whitened = this.whitened.from(k * layer.size);
      this.spreads[k] = this.moves(k)
        ? this.ellipsoid.spread(k, this.partnerOf(k), layer.inputs, whitened)
        : 0;
    }
  }

  /** Where only differences count, the class's own score stands still and its rivals move for both. */
  private moves(score: i32): bool {
    return this.goal.loose || (this.goal.shape === Shape.Interval) === (score === this.goal.score);
  }

  private partnerOf(score: i32): i32 {
    return this.goal.loose ? score : this.goal.score;
  }

  private shiftOf(score: i32): f64 {
    const isOwn = this.model.scoreCount === 1 ? this.goal.output === 1 : score === this.goal.score;
    return (isOwn ? -this.radius : this.radius) * this.spreads[score];
  }
}
