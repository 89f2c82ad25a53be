// A box around a plan in which interval arithmetic proves that every point meets the target.
//
// Numbers keep to the plan's cells, so that every tree keeps its leaf; there a linear leaf is affine. A network's
// layers are bounded one after another, each as a centre and a radius. Categories keep the plan's level.
import { Vec, vec } from "../../core/memory";
import { LinearLeaves } from "../../model/linear-leaves";
import { Model } from "../../model/model";
import { Layer, Network } from "../../model/network";
import { Bisection } from "../problem/bisection";
import { Evaluator } from "../problem/evaluator";
import { Problem } from "../problem/problem";
import { widenByOtherLeaves } from "./oblique-bounds";

/** As a share of the plan's change. */
const PRECISION: f64 = 1e-4;
/** A link may fail to be monotonic by a few roundings, and so may sums of leaves. */
const ROUNDINGS: f64 = 16;

@unmanaged
export class IntervalBox {
  private readonly model: Model;
  private readonly evaluator: Evaluator;
  private readonly bisection: Bisection;
  /** The box's centre, and how far it reaches from there in each feature. */
  private readonly centre: Vec<f64>;
  private readonly radii: Vec<f64>;
  /** The bounds of each score, and those of the outputs of two layers in turn. */
  private readonly lows: Vec<f64>;
  private readonly highs: Vec<f64>;
  private readonly layerBounds: Vec<f64>;
  private readonly widest: i32;
  private readonly weights: Vec<f64>;
  private readonly slopes: Vec<f64>;
  private readonly entries: Vec<f64>;

  constructor(private readonly problem: Problem) {
    const model = problem.model;
    const network = model.network;
    let widest = 0;
    if (network !== null)
      for (let l = 0; l < network.layerCount; l++) widest = max(widest, network.layers[l].width);
    this.model = model;
    this.evaluator = new Evaluator(problem);
    this.bisection = new Bisection(problem.moves.lattice);
    this.centre = vec<f64>(problem.featureCount);
    this.radii = vec<f64>(problem.featureCount);
    this.lows = vec<f64>(model.scoreCount);
    this.highs = vec<f64>(model.scoreCount);
    this.widest = widest;
    this.layerBounds = vec<f64>(4 * widest);
    this.weights = vec<f64>(model.scoreCount);
    this.slopes = vec<f64>(problem.featureCount);
    this.entries = vec<f64>(model.forest.grid.cellCount);
  }

  /** Grows the box around a valid row while the problem has steps, and writes it to the problem's `validRanges`. */
  grow(plan: Vec<f64>): void {
    const problem = this.problem;
    const moves = problem.moves;
    const validRanges = problem.validRanges;
    this.centre.copy(plan, problem.featureCount);
    this.radii.clear(problem.featureCount);
    validRanges.cells.clear(moves.grid.cellCount);
    for (let f = 0; f < problem.featureCount; f++) {
      if (!moves.isChange(f, plan[f])) continue;
      const cell = moves.grid.cellOf(f, plan[f]);
      validRanges.cells[cell] = 1;
      if (moves.isCategory[f]) continue;
      const low = max(moves.lows[f], moves.lattice.firsts[cell]);
      const high = min(moves.highs[f], moves.lattice.lasts[cell]);
      const precision = PRECISION * abs(plan[f] - moves.instance[f]);
      // Going farther from the instance is the likelier to be safe, and the more use to know.
      if (plan[f] > moves.instance[f]) {
        validRanges.highs[f] = this.farthest(f, plan[f], plan[f], high, precision);
        validRanges.lows[f] = this.farthest(f, validRanges.highs[f], plan[f], low, precision);
      } else {
        validRanges.lows[f] = this.farthest(f, plan[f], plan[f], low, precision);
        validRanges.highs[f] = this.farthest(f, validRanges.lows[f], plan[f], high, precision);
      }
      this.span(f, validRanges.lows[f], validRanges.highs[f]);
    }
  }

  private farthest(feature: i32, other: f64, from: f64, to: f64, precision: f64): f64 {
    const bisection = this.bisection;
    for (bisection.begin(feature, from, to, precision); !bisection.isDone && this.problem.steps > 0; ) {
      this.span(feature, other, bisection.trial);
      bisection.tell(this.isSurelyMet());
    }
    return bisection.good;
  }

  private span(feature: i32, one: f64, other: f64): void {
    this.centre[feature] = max(min(one, other), min(max(one, other), one / 2 + other / 2));
    this.radii[feature] = abs(one / 2 - other / 2);
  }

  private isSurelyMet(): bool {
    const model = this.model;
    const network = model.network;
    const linearLeaves = model.linearLeaves;
    const doubt = this.evaluator.doubtAt(this.centre);
    this.lows.copy(model.scores, model.scoreCount);
    this.highs.copy(model.scores, model.scoreCount);
    if (linearLeaves !== null) this.widenByLeaves(linearLeaves);
    if (model.hyperplanes !== null) widenByOtherLeaves(model, this.centre, this.radii, this.lows, this.highs);
    if (network !== null) this.widenByNetwork(network);
    let size: f64 = 0;
    for (let k = 0; k < model.scoreCount; k++) size = max(size, max(abs(this.lows[k]), abs(this.highs[k])));
    if (!isFinite(size)) return false;
    // Trees with constant leaves give the same scores all over a cell, to the last bit.
    const isConstant = network === null && linearLeaves === null;
    const blur = isConstant ? 0 : (ROUNDINGS + model.forest.treeCount) * model.epsilon * (1 + size);
    for (let g = 0; g < this.problem.goalCount; g++)
      if (this.problem.goals[g].isMetWithin(model, this.lows, this.highs, doubt + blur)) return true;
    return false;
  }

  private widenByLeaves(linearLeaves: LinearLeaves): void {
    const model = this.model;
    for (let k = 0; k < model.scoreCount; k++) {
      this.weights.clear(model.scoreCount);
      this.weights[k] = 1;
      this.slopes.clear(this.problem.featureCount);
      linearLeaves.addGradient(this.centre, model.cells, this.weights, this.slopes, this.entries);
      let spread: f64 = 0;
      for (let f = 0; f < this.problem.featureCount; f++)
        spread += abs(this.slopes[f] * model.scale) * this.radii[f];
      this.lows[k] -= spread;
      this.highs[k] += spread;
      this.problem.steps -= this.evaluator.steps;
    }
  }

  private widenByNetwork(network: Network): void {
    const model = this.model;
    const last = network.layers[network.layerCount - 1];
    for (let k = 0; k < model.scoreCount; k++) {
      this.lows[k] -= model.scale * last.values[k];
      this.highs[k] -= model.scale * last.values[k];
    }
    let centres = this.layerBounds;
    for (let l = 0; l < network.layerCount; l++) {
      const layer = network.layers[l];
      const inputs = centres;
      centres = this.layerBounds.from(l % 2 === 0 ? 2 * this.widest : 0);
      centres.copy(layer.biases, layer.width);
      centres.from(this.widest).clear(layer.width);
      const inputCount = l === 0 ? this.problem.featureCount : network.layers[l - 1].width;
      for (let i = 0; i < inputCount; i++) {
        if (l > 0) this.addInput(layer, centres, i, inputs[i], inputs[this.widest + i]);
        else
          this.addInput(
            layer,
            centres,
            model.cells[i],
            network.isSloped(i, model.cells[i]) ? this.centre[i] : 1,
            this.radii[i],
          );
      }
      this.activate(layer, centres);
    }
    for (let k = 0; k < model.scoreCount; k++) {
      const spread = abs(model.scale) * centres[this.widest + k];
      this.lows[k] += model.scale * centres[k] - spread;
      this.highs[k] += model.scale * centres[k] + spread;
    }
    this.problem.steps -= 4 * this.evaluator.steps;
  }

  /** A layer's radii follow its centres, `widest` places on. */
  private addInput(layer: Layer, centres: Vec<f64>, input: i32, centre: f64, radius: f64): void {
    const row = layer.row(input);
    for (let j = 0; j < layer.width; j++) {
      centres[j] += row[j] * centre;
      centres[this.widest + j] += abs(row[j]) * radius;
    }
  }

  /** Every activation rises, so it takes the ends of an interval to the ends of its image. */
  private activate(layer: Layer, centres: Vec<f64>): void {
    const radii = centres.from(this.widest);
    for (let j = 0; j < layer.width; j++) layer.values[j] = centres[j] - radii[j];
    layer.activate();
    for (let j = 0; j < layer.width; j++) {
      const low = layer.values[j];
      layer.values[j] = centres[j] + radii[j];
      centres[j] = low;
    }
    layer.activate();
    for (let j = 0; j < layer.width; j++) {
      radii[j] = (layer.values[j] - centres[j]) / 2;
      centres[j] += radii[j];
    }
  }
}
