// The exact proposer's question: the cheapest way for the row in focus to reach an output. That output lies on the
// way to the one that the transport plan matches the row with, since going all the way is seldom worth its cost.
import { Aim } from "../core/abi";
import { nextUp } from "../core/float";
import { Random } from "../core/random";
import { classifies } from "../model/link";
import { Problem } from "../recourse/problem/problem";
import { Edit } from "./edit";
import { Objective } from "./objective";
import { Population } from "./population";
import { RowRules } from "./row-rules";
import { Scorer } from "./scorer";

/** The share of the way is drawn between these. A changed row may also ask for less than it has. */
const LEAST_SHARE: f64 = 0.3;
const LEAST_LATER_SHARE: f64 = -0.3;
const MOST_SHARE: f64 = 1.1;

@unmanaged
export class ExactProposer {
  /** The cost under which a plan could lower the objective. */
  ceiling: f64 = 0;

  constructor(
    private readonly problem: Problem,
    private readonly rules: RowRules,
    private readonly population: Population,
    private readonly objective: Objective,
    private readonly scorer: Scorer,
    private readonly random: Random,
  ) {}

  /** Aims the recourse problem at a plan that would beat an edit. Says whether there could be one. */
  aim(edit: Edit): bool {
    const population = this.population;
    const index = edit.index;
    const level = this.scorer.hasQuota ? this.scorer.cutoff : this.drawLevel(edit);
    const worth = (edit.change - this.objective.ownChange(index, level, 0)) / this.objective.price;
    this.ceiling = min(worth, nextUp(min(this.rules.maxCost, f64.MAX_VALUE)));
    if (!(this.ceiling > 0) || level === population.instanceOutputs[index]) return false;

    const output = this.scorer.output;
    if (level > population.instanceOutputs[index]) return this.pose(output, level, Infinity);
    if (!classifies(this.problem.model.link)) return this.pose(output, -Infinity, level);
    // Recourse only raises probabilities, so ask that the strongest other class gain what this one should lose.
    const outputs = this.problem.model.outputs;
    const loss = this.scorer.predict(population.instance(index)) - level;
    let rival = i32(output === 0);
    for (let k = 0; k < this.problem.model.outputCount; k++)
      if (k !== output && outputs[k] > outputs[rival]) rival = k;
    return this.pose(rival, outputs[rival] + loss, Infinity);
  }

  private drawLevel(edit: Edit): f64 {
    const least = edit.cost > 0 ? LEAST_LATER_SHARE : LEAST_SHARE;
    const share = least + (MOST_SHARE - least) * this.random.next();
    return edit.output + share * (this.objective.output.matched(edit.index) - edit.output);
  }

  private pose(output: i32, low: f64, high: f64): bool {
    const problem = this.problem;
    if (classifies(problem.model.link) && !(low > 0 && low <= 1)) return false;
    problem.aims[Aim.Output] = output;
    problem.aims[Aim.Low] = low;
    problem.aims[Aim.High] = high;
    problem.aim(1);
    this.scorer.predict(problem.moves.instance);
    return !problem.isMet();
  }
}
