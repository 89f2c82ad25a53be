// DISCOVER's propose-and-select loop (Gu et al. 2026, Algorithm 1).
//
// A round takes the k rows of most impact. Each gets a turn, in which its candidates compete with the no-op, and
// the winners are made together. k is a share of the rows, so the number of rounds does not grow with them.
//
// Links make exact recourse a search of searches, which the caller runs. So `advance` stops at a row that wants
// one, and `resume` takes the plan and goes on. It stops in the same way for each of the scouts' waves.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Random } from "../core/random";
import { Sorter } from "../core/sort";
import { Problem } from "../recourse/problem/problem";
import { NO_ROW, Setting, Tactic, WAVE } from "./abi";
import { Agenda } from "./agenda";
import { Aimer } from "./aimer";
import { Batch } from "./batch";
import { Charter } from "./charter";
import { Cohort } from "./cohort";
import { Edit } from "./edit";
import { Embedding } from "./embedding";
import { Ledger } from "./ledger";
import { Pruner } from "./pruner";
import { Referee } from "./referee";
import { Sampler } from "./sampler";
import { Scouts } from "./scouts";
import { Seats } from "./seats";

/** One in this many rows has a turn in a round. */
const ROWS_PER_TURN = 16;
/** Beside another proposer, exact recourse gets this share of the work. */
const EXACT_SHARE: f64 = 0.5;
/** The steps for one row in one direction as rows are ranked or tried. */
const RANKING_STEPS: f64 = 3;
const TRIAL_STEPS: f64 = 6;

@unmanaged
export class PopulationSearch {
  readonly cohort: Cohort;
  readonly charter: Charter;
  readonly ledger: Ledger;
  readonly referee: Referee;
  readonly aimer: Aimer;
  readonly pruner: Pruner;
  readonly scouts: Scouts;

  private readonly random: Random;
  private readonly agenda: Agenda;
  private readonly seats: Seats;
  private readonly batch: Batch;
  private readonly sampler: Sampler;
  private isExactOn: bool = true;
  private exactSteps: f64 = 0;
  private stepLimit: f64 = 0;
  /** The round's next place in the agenda, its turns left, and whether its edits fill seats that a rate needs. */
  private place: i32 = 0;
  private turnsLeft: i32 = 0;
  private isFilling: bool = false;
  /** The best candidate of the turn in hand. */
  private edit!: Edit;

  constructor(
    problem: Problem,
    readonly embedding: Embedding,
  ) {
    const random = new Random();
    const cohort = new Cohort(problem.moves);
    const charter = new Charter(problem.moves, embedding);
    const ledger = new Ledger(cohort, embedding);
    const referee = new Referee(problem.model, charter, cohort, ledger);
    const batch = new Batch(cohort, ledger);
    const sampler = new Sampler(problem, embedding, charter, cohort, ledger, referee, random);
    this.cohort = cohort;
    this.charter = charter;
    this.ledger = ledger;
    this.referee = referee;
    this.aimer = new Aimer(problem, charter, cohort, ledger, referee, random);
    this.pruner = new Pruner(cohort, ledger, referee, batch);
    this.random = random;
    this.agenda = new Agenda(cohort, ledger, random);
    this.seats = new Seats(cohort, ledger);
    this.batch = batch;
    this.sampler = sampler;
    this.scouts = new Scouts(problem.model, cohort, sampler, referee);
  }

  /** Starts once every row is enrolled. */
  open(
    arena: Arena,
    settings: Vec<f64>,
    points: Vec<f64>,
    target: Vec<f64>,
    directions: Vec<f64>,
    directionCount: i32,
  ): void {
    const cohort = this.cohort;
    const targetSize = i32(settings[Setting.Targets]);
    const sorter = Sorter.create(arena, max(cohort.count, targetSize));
    this.random.reset(u64(settings[Setting.Seed]));
    this.charter.read(settings);
    this.referee.read(settings);
    this.ledger.open(arena, sorter, points, target, targetSize, directions, directionCount);
    this.agenda.open(arena, sorter);
    this.seats.open(arena, sorter, i32(settings[Setting.MaxRows]));
    this.batch.open(arena, sorter, 1 + (cohort.count - 1) / ROWS_PER_TURN);
    const tactics = i32(settings[Setting.Tactics]);
    this.sampler.open(tactics);
    this.scouts.open(arena, tactics & Tactic.Waves ? this.batch.capacity : 0);
    this.agenda.isRanked = (tactics & Tactic.TopK) !== 0;
    this.isExactOn = (tactics & Tactic.Exact) !== 0;
    this.exactSteps = 0;
    this.stepLimit = 0;
    this.turnsLeft = 0;
    const isIdle = settings[Setting.MaxRows] === 0 || this.ledger.output.distance === 0;
    for (let index = 0; index < cohort.count && !isIdle; index++) {
      if (this.sampler.focus(index) && !(cohort.outputs[index] >= this.referee.cutoff))
        this.agenda.admit(index);
    }
  }

  /** Grants more steps, at a balance; towards a rate only costs count. What a stage overspends comes out of the next. */
  grant(balance: f64, steps: f64): void {
    this.ledger.weigh(balance);
    if (this.referee.hasQuota) this.ledger.inputWeight = 0;
    this.stepLimit += steps;
  }

  /** Plays rounds until the steps are spent, or a row waits for exact recourse. Gives that row, or `WAVE`. */
  advance(): i32 {
    while (this.turnsLeft > 0 || this.nextRound()) {
      if (this.scouts.send()) return WAVE;
      const index = this.agenda.order[this.place++];
      this.turnsLeft--;
      if (!this.seats.mayEdit(index)) continue;
      this.beginTurn(index);
      if (this.wantsExact() && this.aimer.aim(this.edit)) return index;
      this.finishTurn();
    }
    return NO_ROW;
  }

  /** Goes on from an exact search that took these steps. */
  resume(plan: Vec<f64> | null, steps: f64): i32 {
    this.exactSteps += steps;
    this.referee.steps += steps;
    this.cohort.focus(this.edit.index);
    if (plan !== null) this.referee.consider(plan, this.edit);
    this.finishTurn();
    return this.advance();
  }

  private get steps(): f64 {
    const passSteps = f64(this.cohort.count) * (this.ledger.input.count + 1);
    return this.referee.steps + TRIAL_STEPS * passSteps * this.batch.trials;
  }

  /** Makes the last round's edits, and says whether there is another round. */
  private nextRound(): bool {
    const hasQuota = this.referee.hasQuota;
    this.batch.flush(this.isFilling);
    if (this.steps >= this.stepLimit) return false;
    this.agenda.rank(hasQuota);
    this.seats.review();
    this.referee.steps += RANKING_STEPS * this.cohort.count * this.ledger.input.count;
    this.isFilling = hasQuota && this.seats.free > 0;
    this.place = 0;
    this.turnsLeft = min(this.batch.capacity, this.agenda.openCount);
    if (this.scouts.isOn)
      this.scouts.begin(this.agenda.order, this.turnsLeft, hasQuota || this.seats.free === 0);
    return this.turnsLeft > 0;
  }

  /** A candidate must beat the no-op; for a taken seat, its holder; and for a seat that a rate needs, nothing. */
  private beginTurn(index: i32): void {
    const cohort = this.cohort;
    const edit = this.batch.begin(index);
    this.edit = edit;
    cohort.focus(index);
    if (cohort.isChanged[index]) return;
    if (this.isFilling) edit.change = Infinity;
    if (this.seats.free > 0) return;
    const holder = this.seats.weakest();
    edit.displaced = holder;
    edit.change = -this.ledger.ownChange(holder, cohort.homeOutputs[holder], 0);
    edit.change -= this.referee.inputChange(holder, cohort.home(holder));
  }

  private wantsExact(): bool {
    if (!this.isExactOn) return false;
    const isRefused = this.referee.hasQuota && !this.cohort.isChanged[this.edit.index];
    return !this.sampler.isOn || isRefused || this.exactSteps <= EXACT_SHARE * this.steps;
  }

  private finishTurn(): void {
    const cohort = this.cohort;
    const edit = this.edit;
    const index = edit.index;
    if (this.scouts.isOn) this.referee.consider(this.scouts.found(this.place - 1), edit);
    else if (this.sampler.isOn) this.sampler.improve(edit);
    const isImproved = cohort.differ(edit.row, cohort.row(index));
    this.agenda.record(index, isImproved);
    if (!isImproved) return;
    this.seats.take(index, edit.displaced);
    this.batch.count++;
  }
}
