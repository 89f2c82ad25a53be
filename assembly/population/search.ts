// DISCOVER's propose-and-select loop (Gu et al. 2026, Algorithm 1).
//
// A round takes the k rows of most impact. Each gets a turn, in which its candidates compete with the no-op, and
// the winners are made together. k is a share of the rows, so the number of rounds does not grow with them.
//
// Links make exact recourse a search of searches, which the caller runs. So `advance` stops at a row that wants
// one, and `resume` takes the plan and goes on. It stops in the same way for each wave of candidates.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Random } from "../core/random";
import { Sorter } from "../core/sort";
import { Links } from "../recourse/problem/links/links";
import { Problem } from "../recourse/problem/problem";
import { NO_ROW, SearchPart, Setting, WAVE } from "./abi";
import { Batch } from "./batch";
import { Edit } from "./edit";
import { ExactProposer } from "./exact";
import { InputSpace } from "./input-space";
import { Objective } from "./objective";
import { Population } from "./population";
import { Pruner } from "./pruner";
import { RowRanking } from "./ranking";
import { RowLimit } from "./row-limit";
import { RowRules } from "./row-rules";
import { Sampler } from "./sampler";
import { Scorer } from "./scorer";
import { CandidateWaves } from "./waves";

/** One in this many rows has a turn in a round. */
const ROWS_PER_TURN = 16;
/** Beside another proposer, exact recourse gets this share of the work. */
const EXACT_SHARE: f64 = 0.5;
/** The steps for one row in one direction as rows are ranked or tried. */
const RANKING_STEPS: f64 = 3;
const TRIAL_STEPS: f64 = 6;

@unmanaged
export class PopulationSearch {
  readonly population: Population;
  readonly rules: RowRules;
  readonly objective: Objective;
  readonly scorer: Scorer;
  readonly exact: ExactProposer;
  readonly pruner: Pruner;
  readonly waves: CandidateWaves;

  private readonly random: Random;
  private readonly ranking: RowRanking;
  private readonly rowLimit: RowLimit;
  private readonly batch: Batch;
  private readonly sampler: Sampler;
  private isExactOn: bool = true;
  private exactSteps: f64 = 0;
  private stepLimit: f64 = 0;
  /** The round's next place in the ranking, its turns left, and whether its edits are ones that a rate needs. */
  private place: i32 = 0;
  private turnsLeft: i32 = 0;
  private isFilling: bool = false;
  /** The best candidate of the turn in hand. */
  private edit!: Edit;

  constructor(
    problem: Problem,
    links: Links,
    readonly space: InputSpace,
  ) {
    const random = new Random();
    const population = new Population(problem.moves);
    const rules = new RowRules(problem.moves, links);
    const objective = new Objective(population, space);
    const scorer = new Scorer(problem.model, rules, population, objective);
    const batch = new Batch(population, objective);
    const sampler = new Sampler(problem, space, rules, population, objective, scorer, random);
    this.population = population;
    this.rules = rules;
    this.objective = objective;
    this.scorer = scorer;
    this.exact = new ExactProposer(problem, rules, population, objective, scorer, random);
    this.pruner = new Pruner(population, objective, scorer, batch);
    this.random = random;
    this.ranking = new RowRanking(population, objective, random);
    this.rowLimit = new RowLimit(population, objective);
    this.batch = batch;
    this.sampler = sampler;
    this.waves = new CandidateWaves(problem.model, population, sampler, scorer);
  }

  /** Starts once every row is added. */
  open(
    arena: Arena,
    settings: Vec<f64>,
    points: Vec<f64>,
    target: Vec<f64>,
    directions: Vec<f64>,
    directionCount: i32,
  ): void {
    const population = this.population;
    const targetSize = i32(settings[Setting.Targets]);
    const sorter = Sorter.create(arena, max(population.count, targetSize));
    this.random.reset(u64(settings[Setting.Seed]));
    this.rules.read(settings);
    this.scorer.read(settings);
    this.objective.open(arena, sorter, points, target, targetSize, directions, directionCount);
    this.ranking.open(arena, sorter);
    this.rowLimit.open(arena, sorter, i32(settings[Setting.MaxRows]));
    this.batch.open(arena, sorter, 1 + (population.count - 1) / ROWS_PER_TURN);
    const parts = i32(settings[Setting.Parts]);
    this.sampler.open(parts);
    this.waves.open(arena, parts & SearchPart.Waves ? this.batch.capacity : 0);
    this.ranking.isRanked = (parts & SearchPart.TopK) !== 0;
    this.isExactOn = (parts & SearchPart.Exact) !== 0;
    this.exactSteps = 0;
    this.stepLimit = 0;
    this.turnsLeft = 0;
    if (settings[Setting.MaxRows] > 0 && this.objective.output.distance !== 0) this.admitRows();
  }

  /** A row takes part if it has somewhere to go, and is not yet approved. Without a rate, the cutoff is NaN. */
  private admitRows(): void {
    for (let index = 0; index < this.population.count; index++) {
      const isApproved = this.population.outputs[index] >= this.scorer.cutoff;
      if (this.sampler.focus(index) && !isApproved) this.ranking.admit(index);
    }
  }

  /** Grants more steps, at a balance; towards a rate only costs count. What a stage overspends comes out of the next. */
  grant(balance: f64, steps: f64): void {
    this.objective.weigh(balance);
    if (this.scorer.hasQuota) this.objective.inputWeight = 0;
    this.stepLimit += steps;
  }

  /** Runs rounds until the steps are spent, or a row waits for exact recourse. Gives that row, or `WAVE`. */
  advance(): i32 {
    while (this.turnsLeft > 0 || this.nextRound()) {
      if (this.waves.drawNext()) return WAVE;
      const index = this.ranking.order[this.place++];
      this.turnsLeft--;
      if (!this.rowLimit.mayEdit(index)) continue;
      this.beginTurn(index);
      if (this.wantsExact() && this.exact.aim(this.edit)) return index;
      this.finishTurn();
    }
    return NO_ROW;
  }

  /** Goes on from an exact search that took these steps. */
  resume(plan: Vec<f64> | null, steps: f64): i32 {
    this.exactSteps += steps;
    this.scorer.steps += steps;
    this.population.focus(this.edit.index);
    if (plan !== null) this.scorer.consider(plan, this.edit);
    this.finishTurn();
    return this.advance();
  }

  private get steps(): f64 {
    const passSteps = f64(this.population.count) * (this.objective.input.count + 1);
    return this.scorer.steps + TRIAL_STEPS * passSteps * this.batch.trials;
  }

  /** Makes the last round's edits, and says whether there is another round. */
  private nextRound(): bool {
    const hasQuota = this.scorer.hasQuota;
    this.batch.flush(this.isFilling);
    if (this.steps >= this.stepLimit) return false;
    this.ranking.rank(hasQuota);
    this.rowLimit.beginRound();
    this.scorer.steps += RANKING_STEPS * this.population.count * this.objective.input.count;
    this.isFilling = hasQuota && this.rowLimit.room > 0;
    this.place = 0;
    this.turnsLeft = min(this.batch.capacity, this.ranking.openCount);
    if (this.waves.isOn)
      this.waves.begin(this.ranking.order, this.turnsLeft, hasQuota || this.rowLimit.room === 0);
    return this.turnsLeft > 0;
  }

  /** A candidate must beat the no-op; at the cap, the row that it displaces; and while a rate lacks rows, nothing. */
  private beginTurn(index: i32): void {
    const population = this.population;
    const edit = this.batch.begin(index);
    this.edit = edit;
    population.focus(index);
    if (population.isChanged[index]) return;
    if (this.isFilling) edit.change = Infinity;
    if (this.rowLimit.room > 0) return;
    const displaced = this.rowLimit.leastUseful();
    edit.displaced = displaced;
    edit.change = -this.objective.ownChange(displaced, population.instanceOutputs[displaced], 0);
    edit.change -= this.scorer.inputChange(displaced, population.instance(displaced));
  }

  private wantsExact(): bool {
    if (!this.isExactOn) return false;
    const isRefused = this.scorer.hasQuota && !this.population.isChanged[this.edit.index];
    return !this.sampler.isOn || isRefused || this.exactSteps <= EXACT_SHARE * this.steps;
  }

  private finishTurn(): void {
    const population = this.population;
    const edit = this.edit;
    const index = edit.index;
    if (this.waves.isOn) this.scorer.consider(this.waves.bestOf(this.place - 1), edit);
    else if (this.sampler.isOn) this.sampler.improve(edit);
    const isImproved = population.differ(edit.row, population.row(index));
    this.ranking.record(index, isImproved);
    if (!isImproved) return;
    this.rowLimit.take(index, edit.displaced);
    this.batch.count++;
  }
}
