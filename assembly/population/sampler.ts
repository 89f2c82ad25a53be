// The random candidates of one row's turn. A Monte Carlo candidate is a mutation of the best so far, and a genetic
// one is its child.

import { Vec, vec } from "../core/memory";
import { Random } from "../core/random";
import { Problem } from "../recourse/problem/problem";
import { SearchPart } from "./abi";
import { Cone } from "./cone";
import { Edit } from "./edit";
import { GeneticProposer } from "./genetic";
import { InputSpace } from "./input-space";
import { Objective } from "./objective";
import { Population } from "./population";
import { RowRules } from "./row-rules";
import { Scorer } from "./scorer";

export const CANDIDATES = 24;
/** The steps for one candidate, and for each coordinate that its cone draws. */
const CANDIDATE_STEPS: f64 = 150;
const DRAW_STEPS: f64 = 40;

@unmanaged
export class Sampler {
  private readonly cone: Cone;
  private readonly genetic: GeneticProposer;
  private readonly candidate: Vec<f64>;
  private mutates: bool = true;
  private breeds: bool = true;

  constructor(
    problem: Problem,
    private readonly space: InputSpace,
    private readonly rules: RowRules,
    private readonly population: Population,
    private readonly objective: Objective,
    private readonly scorer: Scorer,
    random: Random,
  ) {
    const cone = new Cone(problem, space, random);
    this.cone = cone;
    this.genetic = new GeneticProposer(problem.moves, space, population, cone, random);
    this.candidate = vec<f64>(problem.featureCount);
  }

  open(parts: i32): void {
    this.mutates = (parts & SearchPart.MonteCarlo) !== 0;
    this.breeds = (parts & SearchPart.Genetic) !== 0;
    this.cone.isGuided = (parts & SearchPart.Cone) !== 0;
  }

  get isOn(): bool {
    return this.mutates || this.breeds;
  }

  /** Puts a row in focus, and says whether any of its features has somewhere to go. */
  focus(index: i32): bool {
    this.population.focus(index);
    this.cone.open();
    return this.cone.movableCount > 0;
  }

  /** Offers the scorer candidates to improve on an edit. */
  improve(edit: Edit): void {
    this.turnTo(edit.index);
    for (let m = 0; m < CANDIDATES; m++) {
      this.draw(edit, m, this.candidate);
      this.scorer.consider(this.candidate, edit);
    }
  }

  /** Writes the `m`th candidate for an edit of the row that was last turned to. */
  draw(edit: Edit, m: i32, candidate: Vec<f64>): void {
    const population = this.population;
    const scorer = this.scorer;
    this.cone.draws = 0;
    if (this.breeds && (m & 1 || !this.mutates)) {
      const wanted = scorer.hasQuota ? scorer.cutoff : this.objective.output.matched(edit.index);
      this.genetic.propose(edit, wanted - population.instanceOutputs[edit.index], candidate);
    } else {
      candidate.copy(edit.row, population.width);
      this.cone.mutate(candidate, edit.cost);
    }
    this.rules.mend(candidate);
    scorer.steps += CANDIDATE_STEPS + DRAW_STEPS * this.cone.draws;
  }

  /** Puts a row in focus, and aims the cone for it. */
  turnTo(index: i32): void {
    const cone = this.cone;
    this.focus(index);
    cone.usualCost = (1 + this.objective.totalCost) / (1 + this.population.changedCount);
    if (!cone.isGuided) return;
    this.objective.input.pull(index, cone.guide);
    this.scorer.steps += (this.space.columnCount * this.objective.input.count) / 2;
  }
}
