// The random candidates of one row's turn. A Monte Carlo candidate is a mutation of the best so far, and a genetic
// one is its child.

import { Vec, vec } from "../core/memory";
import { Random } from "../core/random";
import { Problem } from "../recourse/problem/problem";
import { Tactic } from "./abi";
import { Breeder } from "./breeder";
import { Charter } from "./charter";
import { Cohort } from "./cohort";
import { Cone } from "./cone";
import { Edit } from "./edit";
import { Embedding } from "./embedding";
import { Ledger } from "./ledger";
import { Referee } from "./referee";

export const CANDIDATES = 24;
/** The steps for one candidate, and for each coordinate that its cone draws. */
const CANDIDATE_STEPS: f64 = 150;
const DRAW_STEPS: f64 = 40;

@unmanaged
export class Sampler {
  private readonly cone: Cone;
  private readonly breeder: Breeder;
  private readonly candidate: Vec<f64>;
  private mutates: bool = true;
  private breeds: bool = true;

  constructor(
    problem: Problem,
    private readonly embedding: Embedding,
    private readonly charter: Charter,
    private readonly cohort: Cohort,
    private readonly ledger: Ledger,
    private readonly referee: Referee,
    random: Random,
  ) {
    const cone = new Cone(problem, embedding, random);
    this.cone = cone;
    this.breeder = new Breeder(problem.moves, embedding, cohort, cone, random);
    this.candidate = vec<f64>(problem.featureCount);
  }

  open(tactics: i32): void {
    this.mutates = (tactics & Tactic.MonteCarlo) !== 0;
    this.breeds = (tactics & Tactic.Genetic) !== 0;
    this.cone.isGuided = (tactics & Tactic.Cone) !== 0;
  }

  get isOn(): bool {
    return this.mutates || this.breeds;
  }

  /** Puts a row in focus, and says whether any of its features has somewhere to go. */
  focus(index: i32): bool {
    this.cohort.focus(index);
    this.cone.open();
    return this.cone.movableCount > 0;
  }

  /** Offers the referee candidates to improve on an edit. */
  improve(edit: Edit): void {
    this.turnTo(edit.index);
    for (let m = 0; m < CANDIDATES; m++) {
      this.draw(edit, m, this.candidate);
      this.referee.consider(this.candidate, edit);
    }
  }

  /** Writes the `m`th candidate for an edit of the row that was last turned to. */
  draw(edit: Edit, m: i32, candidate: Vec<f64>): void {
    const cohort = this.cohort;
    const referee = this.referee;
    this.cone.draws = 0;
    if (this.breeds && (m & 1 || !this.mutates)) {
      const wanted = referee.hasQuota ? referee.cutoff : this.ledger.output.matched(edit.index);
      this.breeder.breed(edit, wanted - cohort.homeOutputs[edit.index], candidate);
    } else {
      candidate.copy(edit.row, cohort.width);
      this.cone.mutate(candidate, edit.cost);
    }
    this.charter.mend(candidate);
    referee.steps += CANDIDATE_STEPS + DRAW_STEPS * this.cone.draws;
  }

  /** Puts a row in focus, and aims the cone for it. */
  turnTo(index: i32): void {
    const cone = this.cone;
    this.focus(index);
    cone.usualCost = (1 + this.ledger.totalCost) / (1 + this.cohort.changedCount);
    if (!cone.isGuided) return;
    this.ledger.input.pull(index, cone.guide);
    this.referee.steps += (this.embedding.columnCount * this.ledger.input.count) / 2;
  }
}
