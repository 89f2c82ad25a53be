// Finds the multipliers that give a node its best Lagrangian bound, by column generation.
//
// The master proposes multipliers, and the Lagrangian answers with a bound and a point, which joins the master.
// Proposals swing widely, so each is drawn in to a radius around the best so far, which grows whenever that taught
// the master nothing.
import { Vec, vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { Demands } from "./demands";
import { Domain } from "./domain";
import { Lagrangian } from "./lagrangian";
import { PHANTOM } from "./master";
import { Pool } from "./pool";
import { Repair } from "./repair";

const MAX_ROUNDS = 400;
/** The first radius, as a share of the multipliers, at the root and below it. */
const ROOT_RADIUS: f64 = 1;
const RADIUS: f64 = 0.03;
const RADIUS_GROWTH: f64 = 4;
/** The master's value and the bound agree when they are this near, as a share. */
export const AGREEMENT: f64 = 5e-8;

@unmanaged
export class Relaxation {
  readonly pool: Pool;
  /** The node's best bound, and the multipliers that gave it. */
  bound: f64 = 0;
  readonly multipliers: Vec<f64>;

  private radius: f64 = 0;
  private isRoot: bool = false;
  /** The multipliers' usual size, for when they are all 0. */
  private unit: f64 = 0;
  private readonly proposal: Vec<f64>;

  constructor(
    private readonly problem: Problem,
    private readonly demands: Demands,
    private readonly domain: Domain,
    private readonly lagrangian: Lagrangian,
    private readonly repair: Repair,
  ) {
    this.pool = new Pool(problem, demands);
    this.multipliers = vec<f64>(demands.capacity);
    this.proposal = vec<f64>(demands.capacity);
  }

  /** Starts on new demands, from their tangent at the instance. */
  open(): void {
    const demands = this.demands;
    const shortfall = demands.tangent(demands.needs, this.proposal);
    this.pool.open(this.proposal);
    const cost = min(this.problem.bestCost, min(1, this.domain.dearest));
    this.unit = (cost > 0 ? cost : 1) / max(abs(shortfall), AGREEMENT * demands.size);
    for (let i = 0; i < demands.count; i++) this.multipliers[i] = this.unit * this.proposal[i];
    this.isRoot = true;
  }

  /** Starts on the domain's node, from the last node's multipliers and its blend's points, moved into the domain. */
  enter(): void {
    this.pool.carryInto(this.domain);
    this.bound = -Infinity;
    this.radius = this.isRoot ? ROOT_RADIUS : RADIUS;
    this.isRoot = false;
    this.pool.restart(this.repair.limit);
    this.price(this.multipliers);
  }

  /** Raises the bound until it prunes, or until it can gain no more than `share` of what is lacking for that. */
  improve(share: f64): void {
    const master = this.pool.master;
    for (let round = 0; round < MAX_ROUNDS && this.problem.steps > 0; round++) {
      const limit = this.repair.limit;
      if (this.bound >= limit) return;
      master.solve();
      const lacking = min(limit - this.bound, abs(master.value));
      const tolerance = max(AGREEMENT * abs(master.value), master.value < limit ? share * lacking : 0);
      if (this.pool.cutOffBlend(max(tolerance, (master.value - this.bound) / 2), limit)) continue;
      if (master.value - this.bound <= tolerance) return;
      const isWhole = this.propose();
      const column = this.price(this.proposal);
      if (this.bound >= this.repair.limit) return;
      if (master.reducedCost(column) < -AGREEMENT * abs(master.value) * 0.1) continue;
      if (isWhole && master.value - this.bound > tolerance) break;
      this.radius *= RADIUS_GROWTH;
    }
    master.solve();
  }

  /** Makes the best multipliers the Lagrangian's latest. */
  recall(): void {
    if (this.lagrangian.bound !== this.bound) this.lagrangian.evaluate(this.multipliers);
  }

  /** Writes the next multipliers to try, and says whether they are the master's own. */
  private propose(): bool {
    const count = this.demands.count;
    const proposal = this.proposal;
    this.pool.multipliersInto(proposal);
    let size: f64 = 0;
    let distance: f64 = 0;
    for (let i = 0; i < count; i++) {
      size += this.multipliers[i];
      distance += abs(proposal[i] - this.multipliers[i]);
    }
    const share = (this.radius * max(size, RADIUS * this.unit)) / distance;
    if (!(share < 1)) return true;
    for (let i = 0; i < count; i++) proposal[i] = share * proposal[i] + (1 - share) * this.multipliers[i];
    return false;
  }

  /** Takes the Lagrangian's bound at these multipliers, and gives the column that its point has become. */
  private price(multipliers: Vec<f64>): i32 {
    const bound = this.lagrangian.evaluate(multipliers);
    if (bound >= this.bound) {
      this.bound = bound;
      this.multipliers.copy(multipliers, this.demands.count);
    }
    if (bound >= this.repair.limit) return PHANTOM;
    const pool = this.pool;
    const column = pool.add(this.lagrangian.point);
    this.repair.consider(pool.point(column), pool.master.costs[column], pool.deficitsOf(column));
    return column;
  }
}
