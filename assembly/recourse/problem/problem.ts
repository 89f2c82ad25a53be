// One request as every search sees it, and the cheapest valid plan that any of them has met.
//
// A plan gets in only through `accepts`, which scores it with the model itself. A search may therefore guess,
// round and approximate as it likes: it cannot make an answer invalid.
import { Aim, Norm } from "../../core/abi";
import { Records, records, Vec, vec } from "../../core/memory";
import { Model } from "../../model/model";
import { WorstCase } from "../robust/worst-case";
import { Cuts } from "../target/cuts";
import { Goal } from "../target/goal";
import { Lattice } from "./lattice";
import { Moves } from "./moves";
import { ValidRanges } from "./valid-ranges";

/** A proof covers the plans that are cheaper by this share or more: half of what `optimal` allows. */
export const OPTIMALITY_GAP: f64 = 5e-7;
/** What the caller spends on posing any problem. */
const POSE_STEPS: f64 = 4000;

@unmanaged
export class Problem {
  readonly featureCount: i32;
  readonly moves: Moves;
  /** Written by the caller: an `Aim` for each goal. */
  readonly aims: Vec<f64>;
  readonly goals: Records<Goal>;
  goalCount: i32 = 0;
  readonly cuts: Cuts;
  /** Where there is one, the local search judges rows by the worst that it makes of them. */
  worstCase: WorstCase | null = null;
  maxChanges: i32 = 0;
  /** A bit for each earlier plan, and for each feature the bits of those that change it. No plan may repeat one. */
  earlierPlans: i32 = 0;
  readonly plansChanging: Vec<i32>;

  /** The work that the searches may still do. A step takes about a nanosecond. */
  steps: f64 = 0;
  /** No valid plan costs less. */
  lowerBound: f64 = 0;
  /** Whether it is proved that no plan is cheaper than `bestCost`. */
  isClosed: bool = false;

  /** The best plan's row and cells, and its cost. Until there is one, that is the cost that a plan must be under. */
  hasPlan: bool = false;
  readonly best: Vec<f64>;
  readonly bestCells: Vec<i32>;
  bestCost: f64 = Infinity;

  readonly validRanges: ValidRanges;

  private readonly candidate: Vec<f64>;

  constructor(
    readonly model: Model,
    lattice: Lattice,
    goalCapacity: i32,
  ) {
    const grid = model.forest.grid;
    this.featureCount = grid.featureCount;
    this.moves = new Moves(grid, lattice);
    this.aims = vec<f64>(goalCapacity * Aim.Size);
    this.goals = records<Goal>(goalCapacity);
    this.cuts = new Cuts(model);
    this.plansChanging = vec<i32>(grid.featureCount);
    this.best = vec<f64>(grid.featureCount);
    this.bestCells = vec<i32>(grid.featureCount);
    this.validRanges = new ValidRanges(grid);
    this.candidate = vec<f64>(grid.featureCount);
  }

  /** Reads the aims that the caller has written. */
  aim(goalCount: i32): void {
    this.goalCount = goalCount;
    for (let g = 0; g < goalCount; g++) this.goals[g].read(this.aims.from(g * Aim.Size), this.model);
  }

  /** Reads the instance, rules and earlier plans that the caller has written, and forgets the best plan. */
  pose(norm: Norm, maxChanges: i32, ceiling: f64, steps: f64): void {
    this.model.startAt(this.moves.instance);
    this.moves.prepare(norm);
    this.maxChanges = maxChanges;
    this.earlierPlans = 0;
    for (let f = 0; f < this.featureCount; f++) this.earlierPlans |= this.plansChanging[f];
    this.steps = steps - POSE_STEPS - 4 * this.moves.grid.cellCount;
    this.lowerBound = 0;
    this.isClosed = false;
    this.hasPlan = false;
    this.bestCost = ceiling;
  }

  /** A search need only look for plans that cost less than this. */
  @inline
  get enough(): f64 {
    return this.bestCost * (1 - OPTIMALITY_GAP);
  }

  /** Records that a search has ruled out everything cheaper than the best cost, but for the gap. */
  close(): void {
    this.isClosed = true;
    this.lowerBound = this.enough;
  }

  predict(row: Vec<f64>): void {
    const worstCase = this.worstCase;
    this.model.predict(row);
    if (worstCase !== null) worstCase.worsen(row);
  }

  /** Whether the model's latest prediction meets the target. */
  isMet(): bool {
    for (let k = 0; k < this.model.scoreCount; k++) if (!isFinite(this.model.scores[k])) return false;
    for (let g = 0; g < this.goalCount; g++) if (this.goals[g].isMet(this.model)) return true;
    return false;
  }

  /** Offers the cheapest point of these cells, which must be within reach. */
  offerCells(cells: Vec<i32>): bool {
    for (let f = 0; f < this.featureCount; f++) this.candidate[f] = this.moves.values[cells[f]];
    return this.offer(this.candidate);
  }

  /** Keeps a row if it is a valid plan, and cheaper than the best. */
  offer(row: Vec<f64>): bool {
    const cost = this.moves.costOfRow(row);
    if (cost >= this.bestCost || !this.accepts(row)) return false;
    this.keep(row, cost);
    return true;
  }

  /** Makes the row that `accepts` has just passed the best plan. */
  keep(row: Vec<f64>, cost: f64): void {
    this.best.copy(row, this.featureCount);
    this.bestCells.copy(this.model.cells, this.featureCount);
    this.bestCost = cost;
    this.hasPlan = true;
  }

  /** Whether `maxChanges` and the earlier plans allow a row's changes together with one to a feature. */
  hasRoomFor(row: Vec<f64>, feature: i32): bool {
    let changes = 0;
    let differsFrom = 0;
    for (let f = 0; f < this.featureCount; f++) {
      if (f === feature || this.moves.isChange(f, row[f])) changes++;
      else differsFrom |= this.plansChanging[f];
    }
    return changes <= this.maxChanges && differsFrom === this.earlierPlans;
  }

  /** Whether a row keeps every rule and meets the target. If so, it is the model's latest prediction. */
  accepts(row: Vec<f64>): bool {
    if (!this.keepsRules(row) || !this.cuts.admit(row)) return false;
    this.predict(row);
    return this.isMet();
  }

  /** Whether the rules allow a row whose values lie on the lattice. */
  keepsRules(row: Vec<f64>): bool {
    let changes = 0;
    let differsFrom = 0;
    for (let f = 0; f < this.featureCount; f++) {
      if (!this.moves.isChange(f, row[f])) {
        if (this.moves.mustChange(f)) return false;
        differsFrom |= this.plansChanging[f];
      } else if (++changes > this.maxChanges || !this.moves.allows(f, row[f])) return false;
    }
    return differsFrom === this.earlierPlans;
  }
}
