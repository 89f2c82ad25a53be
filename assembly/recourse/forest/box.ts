// The part of a request's space that one node of the search covers.
//
// A box says, for every ray, how many moves are made and how many are still open. Its point makes only the made
// moves, so nothing in the box is cheaper or changes fewer features.
import { Records, records, Vec, vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { Axis, Ray, Rays } from "./rays";

/** What `extras` holds for a move that is made, and for one that is ruled out. */
export const MADE: f64 = -1;
export const CLOSED: f64 = Infinity;

@unmanaged
export class Box extends Rays {
  /** What each move would add to the point's cost, as of the last `settle`. */
  readonly extras: Vec<f64>;

  /** The point, what it leaves of the ceiling, and how many more features may change; as of the last `settle`. */
  readonly cells: Vec<i32>;
  slack: f64 = 0;
  changesLeft: i32 = 0;
  /** The rays with an open move, and the work of one pass over those moves. */
  readonly openRays: Vec<Ray>;
  openRayCount: i32 = 0;
  passSteps: i32 = 0;

  /** The number of changes that `undoTo` can take back. */
  mark: i32 = 0;

  /** Earlier states of rays, with the ray's number in `first`. */
  private readonly trail: Records<Ray>;

  constructor(problem: Problem) {
    super(problem);
    const grid = problem.model.forest.grid;
    const cellCount = grid.cellCount;
    this.extras = vec<f64>(cellCount + problem.model.forest.splitCount);
    this.cells = vec<i32>(grid.featureCount);
    this.openRays = vec<Ray>(cellCount + 1);
    this.trail = records<Ray>(cellCount); // every entry closes or makes a move
  }

  /** Covers the whole of the problem as it is now posed. */
  open(): void {
    this.layOut();
    this.mark = 0;
    for (let move = 0; move < this.moveCount; move++) this.extras[move] = CLOSED;
  }

  /** An open move that makes an open union. */
  memberOf(move: i32): i32 {
    const union = this.unions[move - this.moveCount];
    let member = this.rays[this.axes[union.split.feature].firstRay].first;
    while (this.extras[member] === CLOSED || !union.holds(this.cellOf[member])) member++;
    return member;
  }

  /** Keeps the part of the box where this move is made. */
  make(move: i32): void {
    const axis = this.axes[this.featureOf[move]];
    const own = this.rayOf[move];
    for (let r = axis.firstRay; r < axis.endRay; r++) if (r !== own) this.narrow(r, this.rays[r].next);
    this.remember(own);
    this.rays[own].next = move + 1;
  }

  /** Closes a ray's moves from `limit` on. */
  @inline
  narrow(ray: i32, limit: i32): void {
    if (limit >= this.rays[ray].limit) return;
    this.remember(ray);
    this.rays[ray].limit = limit;
  }

  undoTo(mark: i32): void {
    while (this.mark > mark) {
      const earlier = this.trail[--this.mark];
      this.rays[earlier.first].next = earlier.next;
      this.rays[earlier.first].limit = earlier.limit;
    }
  }

  /** Finds the point, and closes the moves that no plan under the ceiling can make. False if there is no plan. */
  settle(ceiling: f64): bool {
    const problem = this.problem;
    let paid: f64 = 0;
    let changes = 0;
    // The earlier plans that have at least one, and at least two, features which the point leaves alone.
    let oneLeft = 0;
    let twoLeft = 0;
    for (let f = 0; f < problem.featureCount; f++) {
      const axis = this.locate(f);
      const plans = select(0, problem.plansChanging[f], axis.changed);
      paid += axis.paid;
      changes += axis.changed;
      twoLeft |= oneLeft & plans;
      oneLeft |= plans;
    }
    this.slack = ceiling - paid;
    this.changesLeft = problem.maxChanges - changes;
    if (!(this.slack > 0) || this.changesLeft < 0 || oneLeft !== problem.earlierPlans) return false;

    let cheapestChange = Infinity;
    this.openRayCount = 0;
    this.passSteps = 100 + 4 * problem.featureCount;
    for (let f = 0; f < problem.featureCount; f++) {
      const axis = this.axes[f];
      const stays = !axis.changed && (this.changesLeft === 0 || (problem.plansChanging[f] & ~twoLeft) !== 0);
      for (let r = axis.firstRay; r < axis.endRay; r++) {
        const cheapest = this.priceRay(r, axis.paid, stays ? 0 : this.slack);
        if (!axis.changed && cheapest < cheapestChange) cheapestChange = cheapest;
      }
    }
    if (this.slack < cheapestChange * this.changesLeft) this.changesLeft = i32(this.slack / cheapestChange);
    for (let u = 0; u < this.unionCount; u++) this.priceUnion(u);
    return true;
  }

  @inline
  private remember(ray: i32): void {
    const earlier = this.trail[this.mark++];
    earlier.first = ray;
    earlier.next = this.rays[ray].next;
    earlier.limit = this.rays[ray].limit;
  }

  @inline
  private locate(feature: i32): Axis {
    const moves = this.problem.moves;
    const axis = this.axes[feature];
    let cell = moves.originCells[feature];
    axis.changed = axis.forced;
    for (let r = axis.firstRay; r < axis.endRay; r++) {
      if (this.rays[r].next === this.rays[r].first) continue;
      cell = this.cellOf[this.rays[r].next - 1];
      axis.changed = 1;
    }
    this.cells[feature] = cell;
    axis.paid = moves.costs[cell];
    return axis;
  }

  /** Fills in a ray's extras, closes those that are not under `slack`, and gives the least that stays open. */
  @inline
  private priceRay(index: i32, paid: f64, slack: f64): f64 {
    const ray = this.rays[index];
    const extras = this.extras;
    const costs = this.costOf;
    const limit = ray.limit;
    const end = ray.end;
    let move = ray.first;
    for (; move < ray.next; move++) extras[move] = MADE;
    for (; move < limit && costs[move] - paid < slack; move++) extras[move] = costs[move] - paid;
    this.narrow(index, move);
    this.passSteps += 3 * (move - ray.next) + 20 * i32(move > ray.next);
    this.openRays[this.openRayCount] = ray;
    this.openRayCount += i32(move > ray.next);
    // The closed moves are always the last of their ray.
    for (; move < end && extras[move] !== CLOSED; move++) extras[move] = CLOSED;
    return ray.next < ray.limit ? extras[ray.next] : CLOSED;
  }

  private priceUnion(index: i32): void {
    const union = this.unions[index];
    const axis = this.axes[union.split.feature];
    let least = CLOSED;
    for (let r = axis.firstRay; r < axis.endRay; r++) {
      const move = this.rays[r].first;
      if (this.extras[move] < least && union.holds(this.cellOf[move])) least = this.extras[move];
    }
    this.extras[this.moveCount + index] = least;
  }
}
