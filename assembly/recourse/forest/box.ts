// The part of a request's space that one node of the search covers.
//
// A box says, for every ray, how many moves are made and how many are still open. Its point makes only the made
// moves, so nothing in the box is cheaper or changes fewer features.
import { Records, records, Vec, vec } from "../../core/memory";
import { PlanDifferences } from "../problem/differences";
import { Problem } from "../problem/problem";
import { Axis, Ray, Rays } from "./rays";

/** What `extraCosts` holds for a move that is made, and for one that is ruled out. */
export const MADE: f64 = -1;
export const CLOSED: f64 = Infinity;

/** A ray's open moves as they were before a change. */
@unmanaged
class TrailEntry {
  ray!: Ray;
  firstOpen: i32 = 0;
  endOpen: i32 = 0;
}

@unmanaged
export class Box extends Rays {
  // `propagate` sets these.

  /** What each move would add to the point's cost. */
  readonly extraCosts: Vec<f64>;
  /** The point, what it leaves of the ceiling, and how many more features may change. */
  readonly cells: Vec<i32>;
  slack: f64 = 0;
  changesLeft: i32 = 0;
  /** The rays with an open move, and the work of one pass over those moves. */
  readonly openRays: Vec<Ray>;
  openRayCount: i32 = 0;
  passSteps: i32 = 0;

  /** The number of changes that `undoTo` can take back. */
  mark: i32 = 0;

  private readonly trail: Records<TrailEntry>;
  private readonly differences: PlanDifferences;

  constructor(problem: Problem) {
    super(problem);
    const grid = problem.model.forest.grid;
    this.extraCosts = vec<f64>(grid.cellCount + problem.model.forest.splitCount);
    this.cells = vec<i32>(grid.featureCount);
    this.openRays = vec<Ray>(grid.cellCount + 1);
    this.trail = records<TrailEntry>(grid.cellCount); // every entry closes or makes a move
    this.differences = new PlanDifferences(problem);
  }

  /** Covers the whole of the problem as it is now posed. */
  open(): void {
    this.layOut();
    this.mark = 0;
    for (let move = 0; move < this.moveCount; move++) this.extraCosts[move] = CLOSED;
  }

  /** An open move that makes an open union. */
  memberOf(move: i32): i32 {
    const union = this.unions[move - this.moveCount];
    let member = this.rays[this.axisOf(move).firstRay].first;
    while (this.extraCosts[member] === CLOSED || !union.holds(this.cellOf[member])) member++;
    return member;
  }

  /** Keeps the part of the box where this move is made. That closes the feature's other rays. */
  make(move: i32): void {
    const axis = this.axisOf(move);
    const own = this.rays[this.rayOf[move]];
    for (let r = axis.firstRay; r < axis.endRay; r++) {
      const ray = this.rays[r];
      if (ray !== own) this.closeFrom(ray, ray.firstOpen);
    }
    this.remember(own);
    own.firstOpen = move + 1;
  }

  /** Keeps the part where it is not. */
  ruleOut(move: i32): void {
    this.closeFrom(this.rays[this.rayOf[move]], move);
  }

  @inline
  closeFrom(ray: Ray, move: i32): void {
    if (move >= ray.endOpen) return;
    this.remember(ray);
    ray.endOpen = move;
  }

  undoTo(mark: i32): void {
    while (this.mark > mark) {
      const entry = this.trail[--this.mark];
      entry.ray.firstOpen = entry.firstOpen;
      entry.ray.endOpen = entry.endOpen;
    }
  }

  /** Finds the point, and closes the moves that no plan under the ceiling can make. False if there is no plan. */
  propagate(ceiling: f64): bool {
    this.findPoint(ceiling);
    if (!(this.slack > 0) || this.changesLeft < 0 || this.differences.repeatsPlan) return false;
    const cheapestChange = this.priceRays();
    if (this.slack < cheapestChange * this.changesLeft) this.changesLeft = i32(this.slack / cheapestChange);
    for (let u = 0; u < this.unionCount; u++) this.priceUnion(u);
    return true;
  }

  @inline
  private remember(ray: Ray): void {
    const entry = this.trail[this.mark++];
    entry.ray = ray;
    entry.firstOpen = ray.firstOpen;
    entry.endOpen = ray.endOpen;
  }

  @inline
  private findPoint(ceiling: f64): void {
    let paid: f64 = 0;
    let changes = 0;
    this.differences.clear();
    for (let f = 0; f < this.problem.featureCount; f++) {
      const axis = this.findCell(f);
      paid += axis.paid;
      changes += i32(axis.isChanged);
      this.differences.count(f, axis.isChanged);
    }
    this.slack = ceiling - paid;
    this.changesLeft = this.problem.maxChanges - changes;
  }

  /** Takes a feature to the cell of its last made move. */
  @inline
  private findCell(feature: i32): Axis {
    const moves = this.problem.moves;
    const axis = this.axes[feature];
    let cell = moves.originCells[feature];
    axis.isChanged = axis.isForced;
    for (let r = axis.firstRay; r < axis.endRay; r++) {
      const ray = this.rays[r];
      if (!ray.hasMadeMove) continue;
      cell = this.cellOf[ray.firstOpen - 1];
      axis.isChanged = true;
    }
    this.cells[feature] = cell;
    axis.paid = moves.costs[cell];
    return axis;
  }

  /** Prices every ray, and lists the open ones. Gives the least cost of changing one more feature. */
  @inline
  private priceRays(): f64 {
    const featureCount = this.problem.featureCount;
    let cheapestChange = Infinity;
    this.openRayCount = 0;
    this.passSteps = 100 + 4 * featureCount;
    for (let f = 0; f < featureCount; f++) {
      const axis = this.axes[f];
      const mustStay = !axis.isChanged && (this.changesLeft === 0 || this.differences.mustStay(f));
      for (let r = axis.firstRay; r < axis.endRay; r++) {
        const ray = this.rays[r];
        this.priceRay(ray, axis.paid, mustStay ? 0 : this.slack);
        if (!ray.hasOpenMove) continue;
        this.openRays[this.openRayCount++] = ray;
        this.passSteps += 20 + 3 * (ray.endOpen - ray.firstOpen);
        const cheapest = this.extraCosts[ray.firstOpen];
        if (!axis.isChanged && cheapest < cheapestChange) cheapestChange = cheapest;
      }
    }
    return cheapestChange;
  }

  /** Fills in a ray's extra costs, and closes the moves whose extra cost is not under `slack`. */
  @inline
  private priceRay(ray: Ray, paid: f64, slack: f64): void {
    const extraCosts = this.extraCosts;
    const costs = this.costOf;
    const endOpen = ray.endOpen;
    const end = ray.end;
    let move = ray.first;
    for (; move < ray.firstOpen; move++) extraCosts[move] = MADE;
    for (; move < endOpen && costs[move] - paid < slack; move++) extraCosts[move] = costs[move] - paid;
    this.closeFrom(ray, move);
    // The closed moves are always the last of their ray, so after one that is marked all are.
    for (; move < end && extraCosts[move] !== CLOSED; move++) extraCosts[move] = CLOSED;
  }

  /** A union costs what its cheapest member does, and is made if any is. */
  private priceUnion(index: i32): void {
    const union = this.unions[index];
    const axis = this.axes[union.split.feature];
    let least = CLOSED;
    for (let r = axis.firstRay; r < axis.endRay; r++) {
      const move = this.rays[r].first;
      if (this.extraCosts[move] < least && union.holds(this.cellOf[move])) least = this.extraCosts[move];
    }
    this.extraCosts[this.moveOfUnion(index)] = least;
  }
}
