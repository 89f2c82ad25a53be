// Scores the candidates for the row in focus, and keeps the best. Every edit gets in through here.

import { LARGEST_AMOUNT } from "../core/abi";
import { Vec } from "../core/memory";
import { Model } from "../model/model";
import { stepsToPredict } from "../model/steps";
import { Setting } from "./abi";
import { Edit } from "./edit";
import { Objective } from "./objective";
import { Population } from "./population";
import { RowRules } from "./row-rules";

const STEPS_PER_FEATURE: f64 = 6;
const STEPS_PER_DIRECTION: f64 = 30;

@unmanaged
export class Scorer {
  /** The work done so far, in recourse's steps. */
  steps: f64 = 0;
  /** The place of the output among the model's. */
  output: i32 = 0;
  cutoff: f64 = 0;

  private readonly predictionSteps: f64;

  constructor(
    private readonly model: Model,
    private readonly rules: RowRules,
    private readonly population: Population,
    private readonly objective: Objective,
  ) {
    this.predictionSteps = stepsToPredict(model);
  }

  read(settings: Vec<f64>): void {
    this.steps = 0;
    this.output = i32(settings[Setting.Output]);
    this.cutoff = settings[Setting.Cutoff];
  }

  /** Whether the target is a rate. Then every row that changes must reach the cutoff. */
  @inline
  get hasQuota(): bool {
    return !isNaN(this.cutoff);
  }

  predict(row: Vec<f64>): f64 {
    this.model.predict(row);
    this.steps += this.predictionSteps;
    return this.model.outputs[this.output];
  }

  /** The output of a row whose leaves were added up elsewhere. It counts as the same work. */
  conclude(sums: Vec<f64>): f64 {
    this.model.scores.copy(sums, this.model.scoreCount);
    this.model.conclude();
    this.steps += this.predictionSteps;
    return this.model.outputs[this.output];
  }

  /** Makes a row the edit if it keeps the rules, and does better. */
  consider(row: Vec<f64>, edit: Edit): void {
    const cost = this.screen(row, edit);
    if (cost < Infinity) this.weigh(row, cost, this.predict(row), edit);
  }

  /** The cost of a row that is worth scoring, or else infinity. */
  screen(row: Vec<f64>, edit: Edit): f64 {
    const population = this.population;
    const index = edit.index;
    this.steps += STEPS_PER_FEATURE * population.width;
    if (!population.differ(row, edit.row) || !population.differ(row, population.row(index))) return Infinity;
    const cost = this.rules.price(row);
    const isTooDear = this.hasQuota && this.objective.ownChange(index, edit.output, cost) > edit.change;
    return isTooDear ? Infinity : cost;
  }

  /** Makes a row that has been screened and scored the edit, if it does better. */
  weigh(row: Vec<f64>, cost: f64, output: f64, edit: Edit): void {
    const population = this.population;
    const objective = this.objective;
    const index = edit.index;
    if (!(abs(output) <= LARGEST_AMOUNT) || output < this.cutoff) return;
    let change = objective.ownChange(index, output, cost);
    // Nobody is asked for more just to offset another's move in the input distance.
    if (!this.hasQuota && change >= 0 && cost >= population.costs[index]) return;
    change += this.inputChange(index, row);
    if (!(change < edit.change)) return;
    edit.row.copy(row, population.width);
    edit.output = output;
    edit.cost = cost;
    edit.change = change;
  }

  inputChange(index: i32, row: Vec<f64>): f64 {
    if (this.objective.inputWeight === 0) return 0;
    this.steps += STEPS_PER_DIRECTION * this.objective.input.count;
    return this.objective.inputChange(index, row);
  }
}
