// The cheapest plan in a polytope that holds a row of the table (Carreira-Perpiñán and Hada 2023, §5).
//
// The paper solves a program for every polytope. Here each has a bound: the greatest floor of its leaves, and if that
// is not enough, the cost of keeping the sum of the constraints that the instance breaks. They are searched in about
// the order of their bounds, and those whose bound reaches the best plan's cost never are.
import { larger } from "../../core/float";
import { Vec, vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { Outlook } from "./outlook";
import { Pass } from "./pass";
import { Polytope } from "./polytope";
import { Projector } from "./projector";

/** A sweep takes the polytopes whose bounds are within this factor of the least. */
const SWEEP: f64 = 1.1;
/** The first pass bounds and searches them in batches that double from this size, so that it soon has a plan. */
const FIRST_BATCH = 64;

@unmanaged
export class LivePolytopes {
  /** How many polytopes needed a program in the first pass of the latest search. */
  solvedCount: i32 = 0;

  private readonly treeCount: i32;
  private readonly bounds: Vec<f64>;
  /** The polytopes that the pass has yet to search. */
  private readonly waiting: Vec<i32>;

  constructor(
    private readonly problem: Problem,
    private readonly polytope: Polytope,
    private readonly outlook: Outlook,
    private readonly projector: Projector,
    private readonly pass: Pass,
    private readonly count: i32,
    /** For each polytope, the node of its leaf in each tree. */
    private readonly leaves: Vec<i32>,
  ) {
    this.treeCount = problem.model.forest.treeCount;
    this.bounds = vec<f64>(count);
    this.waiting = vec<i32>(count);
  }

  /** Makes one pass while the problem has more than `reserve` steps. */
  begin(reserve: f64): void {
    const pass = this.pass;
    pass.begin(Infinity, reserve);
    pass.wantsRecords = true;
    this.bounds.clear(this.count);
    this.solvedCount = 0;
    for (let first = 0, end = 0; first < this.count && !pass.isSpent; first = end) {
      end = min(this.count, max(FIRST_BATCH, 2 * first));
      this.polytope.relaxation.pose();
      for (let p = first; p < end && !pass.isSpent; p++) this.bounds[p] = this.screen(p);
      this.solvedCount += this.searchAll(first, end);
    }
    this.takeStock();
  }

  /** Makes passes for as long as a larger allowance could help. */
  finish(): void {
    const pass = this.pass;
    while (pass.wasCutShort && !pass.isSpent && pass.least < this.problem.enough) {
      pass.repeat(Infinity);
      this.searchAll(0, this.count);
      this.takeStock();
    }
  }

  /** A bound that takes no program. */
  private screen(p: i32): f64 {
    const leaves = this.leaves.from(p * this.treeCount);
    let floor: f64 = 0;
    for (let tree = 0; tree < this.treeCount; tree++)
      floor = larger(floor, this.outlook.floors[leaves[tree]]);
    this.problem.steps -= 10 + this.treeCount;
    if (floor >= this.pass.cutoff) return floor;
    if (!this.projector.mayMeet(leaves)) return Infinity;
    this.enter(leaves);
    const toll = this.polytope.jointToll();
    this.polytope.clear();
    return max(floor, toll);
  }

  /** Searches some polytopes, raises their bounds to those of what is left of them, and says how many it took up. */
  private searchAll(first: i32, end: i32): i32 {
    const pass = this.pass;
    const bounds = this.bounds;
    const waiting = this.waiting;
    let searched = 0;
    for (let p = first; p < end; p++) waiting[p - first] = p;
    for (let left = end - first, level: f64 = 0; left > 0; ) {
      let kept = 0;
      let least = Infinity;
      this.problem.steps -= 4 * left;
      for (let i = 0; i < left && !pass.isSpent; i++) {
        const p = waiting[i];
        if (!(bounds[p] < pass.cutoff)) continue;
        if (bounds[p] <= level) {
          bounds[p] = this.search(this.leaves.from(p * this.treeCount), bounds[p]);
          searched++;
        } else {
          waiting[kept++] = p;
          least = min(least, bounds[p]);
        }
      }
      left = kept;
      level = least * SWEEP;
    }
    return searched;
  }

  private search(leaves: Vec<i32>, bound: f64): f64 {
    this.pass.least = Infinity;
    this.enter(leaves);
    this.projector.search(leaves, bound);
    this.polytope.clear();
    return this.pass.least;
  }

  private enter(leaves: Vec<i32>): void {
    for (let tree = 0; tree < this.treeCount; tree++) this.polytope.enter(tree, leaves[tree]);
  }

  private takeStock(): void {
    this.pass.least = Infinity;
    for (let p = 0; p < this.count; p++) this.pass.leave(this.bounds[p]);
  }
}
