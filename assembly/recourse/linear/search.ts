// Depth-first branch and bound for one goal of a linear model.
//
// A node is dropped only when its Lagrangian bound reaches the limit, or when all its points have been tried. A node
// that can be neither dropped nor split leaves its bound in `unsettled`, and so denies the proof.
import { MAX_DEPTH } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { Blend } from "./blend";
import { Core } from "./core";
import { Demands } from "./demands";
import { Domain } from "./domain";
import { Lagrangian } from "./lagrangian";
import { Relaxation } from "./relaxation";
import { Repair } from "./repair";
import { NO_FEATURE, Split } from "./split";
import { Tightener } from "./tightener";

/** A node that will be split needs no better bound than within this share of what it lacks. */
const ROUGHLY: f64 = 0.1;
/** The steps that the end game may take at the root, and for each step that the tree has taken since its last try. */
const FIRST_CORE_STEPS: f64 = 60_000;
const CORE_SHARE: f64 = 1.5;
const LEAST_CORE_STEPS: f64 = 20_000;
/** The first search, and each round under a ceiling, may take this share of the steps. */
const SLICE: f64 = 1 / 16;
const MAX_ROUNDS = 10;
const MAX_FAILURES = 3;

@unmanaged
export class LinearSearch {
  private readonly domain: Domain;
  private readonly lagrangian: Lagrangian;
  private readonly repair: Repair;
  private readonly relaxation: Relaxation;
  private readonly blend: Blend;
  private readonly split: Split;
  private readonly tightener: Tightener;
  private readonly core: Core;
  private readonly start: Vec<f64>;
  private readonly zeros: Vec<f64>;

  private unsettled: f64 = 0;
  private reserve: f64 = 0;
  /** The end game's steps in hand, as they were when the problem had `creditedAt`. */
  private credit: f64 = 0;
  private creditedAt: f64 = 0;

  constructor(
    private readonly problem: Problem,
    demands: Demands,
  ) {
    const domain = new Domain(problem.moves, demands);
    const lagrangian = new Lagrangian(problem, demands, domain);
    const repair = new Repair(problem, demands, domain);
    const relaxation = new Relaxation(problem, demands, domain, lagrangian, repair);
    const split = new Split(problem, domain);
    this.domain = domain;
    this.lagrangian = lagrangian;
    this.repair = repair;
    this.relaxation = relaxation;
    this.split = split;
    this.blend = new Blend(problem, demands, domain, relaxation.pool, split);
    this.tightener = new Tightener(problem, demands, domain, lagrangian);
    this.core = new Core(problem, demands, domain, lagrangian, repair);
    this.zeros = vec<f64>(demands.capacity);
    this.start = vec<f64>(problem.featureCount);
  }

  /**
   * Searches the demands as they stand, going past the root only while more than `reserve` steps are left. Gives a
   * bound on the plans that it has not ruled out, which is infinite if there are none.
   */
  run(reserve: f64): f64 {
    const problem = this.problem;
    this.domain.open();
    problem.steps -= 60 * problem.featureCount;
    for (let f = 0; f < problem.featureCount; f++)
      this.start[f] = this.domain.project(f, problem.moves.instance[f]);
    this.repair.run(this.start);
    this.relaxation.open();
    const slice = SLICE * (problem.steps - reserve);
    let proved = this.exhaust(Infinity, slice, 0);
    // A long search may be lost in a poor subtree. Rounds under a lower ceiling skip those, and raise the bound.
    let share = 0.5;
    for (let round = 0, failures = 0; round < MAX_ROUNDS && failures < MAX_FAILURES && slice > 0; round++) {
      const limit = this.repair.limit;
      if (proved >= limit || problem.bestCost === Infinity || problem.steps - slice < reserve) break;
      const ceiling = proved + share * (limit - proved);
      proved = this.exhaust(ceiling, slice, proved);
      if (proved >= ceiling) continue;
      share /= 3;
      failures++;
    }
    if (proved < this.repair.limit && problem.steps > reserve)
      proved = this.exhaust(Infinity, problem.steps - reserve, proved);
    return proved >= this.repair.limit ? Infinity : proved;
  }

  /** Searches for plans under a ceiling for some steps, and gives the bound that is then proved. */
  private exhaust(ceiling: f64, steps: f64, proved: f64): f64 {
    this.repair.ceiling = ceiling;
    this.unsettled = ceiling;
    this.reserve = this.problem.steps - steps;
    this.credit = FIRST_CORE_STEPS;
    this.creditedAt = this.problem.steps;
    // Dropping what is too dear by itself keeps far values, and their rounding, out of the master.
    const room = this.repair.limit - this.lagrangian.evaluate(this.zeros);
    if (room > 0 && room < Infinity) this.tightener.tighten(room);
    this.explore(proved, 0);
    this.domain.undo(0);
    this.repair.ceiling = Infinity;
    return this.unsettled;
  }

  private explore(inherited: f64, depth: i32): void {
    if (inherited >= this.repair.limit || this.repeatsPlan()) return;
    const domain = this.domain;
    if ((depth > 0 && this.problem.steps <= this.reserve) || depth > MAX_DEPTH || !domain.hasRoom) {
      this.leave(inherited);
      return;
    }
    let bound = max(inherited, this.relax());
    if (bound >= this.repair.limit) return;

    const trailLength = domain.trailLength;
    const room = this.repair.limit - this.lagrangian.bound;
    if (isFinite(room)) {
      this.tightener.tighten(room);
      bound = max(bound, this.playOut());
    }
    if (bound < this.repair.limit) {
      if (this.split.feature !== NO_FEATURE || this.split.chooseAny(this.blend.point))
        this.branch(bound, depth);
      else this.settle(bound);
    }
    domain.undo(trailLength);
  }

  /** Bounds the node, and offers the plans that lie near its blend. */
  private relax(): f64 {
    const relaxation = this.relaxation;
    relaxation.enter();
    for (let share = ROUGHLY; ; share = 0) {
      relaxation.improve(share);
      if (relaxation.bound >= this.repair.limit) break;
      relaxation.recall();
      if (!this.blend.read(this.lagrangian.prices))
        this.blend.point.copy(this.lagrangian.point, this.problem.featureCount);
      this.repair.run(this.blend.point);
      if (this.split.feature !== NO_FEATURE || share === 0) break;
    }
    return max(0, relaxation.bound);
  }

  /** Gives the end game the steps that it has earned. One that ends a node is not charged for. */
  private playOut(): f64 {
    const problem = this.problem;
    this.credit += CORE_SHARE * (this.creditedAt - problem.steps);
    this.creditedAt = problem.steps;
    if (this.credit < LEAST_CORE_STEPS || problem.steps <= this.reserve || this.isCoarseSplit()) return 0;
    const bound = this.core.run(this.relaxation.multipliers, min(this.credit, problem.steps - this.reserve));
    if (bound < Infinity) this.credit -= this.creditedAt - problem.steps;
    this.creditedAt = problem.steps;
    return bound;
  }

  /** Whether the split in hand puts more gain at stake than a typical step brings. It is then the better way on. */
  private isCoarseSplit(): bool {
    const domain = this.domain;
    let logarithms: f64 = 0;
    let count = 0;
    for (let f = 0; f < this.problem.featureCount; f++) {
      const price = this.lagrangian.prices[this.problem.moves.grid.starts[f]];
      if (domain.steps[f] === 0 || price === 0 || !domain.choices[f].isOpen) continue;
      logarithms += Math.log(abs(price) * domain.steps[f]);
      count++;
    }
    this.problem.steps -= 15 * count;
    return this.split.urgency > Math.exp(logarithms / count);
  }

  private branch(bound: f64, depth: i32): void {
    const domain = this.domain;
    const feature = this.split.feature;
    const below = this.split.below;
    const above = this.split.above;
    const leansLow = this.split.leansLow;
    const trailLength = domain.trailLength;
    for (let child = 0; child < 2; child++) {
      const isLow = leansLow === (child === 0);
      if (isNaN(below)) {
        if (isLow && !domain.choices[feature].mayStay) continue;
        domain.decide(feature, isLow);
      } else domain.confine(feature, isLow ? -Infinity : above, isLow ? below : Infinity);
      this.explore(bound, depth + 1);
      domain.undo(trailLength);
    }
  }

  /** A node that cannot be split is done with if it is one point, which the Lagrangian's was. */
  private settle(bound: f64): void {
    this.repair.run(this.lagrangian.point);
    for (let f = 0; f < this.problem.featureCount; f++)
      if (this.domain.choices[f].isOpen) {
        this.leave(bound);
        return;
      }
  }

  private leave(bound: f64): void {
    this.unsettled = min(this.unsettled, bound);
  }

  /** Whether the node must change all that an earlier plan does. */
  private repeatsPlan(): bool {
    const problem = this.problem;
    if (problem.earlierPlans === 0) return false;
    let mayDiffer = 0;
    for (let f = 0; f < problem.featureCount; f++)
      if (this.domain.choices[f].mayStay) mayDiffer |= problem.plansChanging[f];
    return mayDiffer !== problem.earlierPlans;
  }
}
