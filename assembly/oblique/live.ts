// The cheapest plan in a polytope that holds a row of the table (Carreira-Perpiñán and Hada 2023, §5).
//
// The paper solves a program for every polytope. Here each has a bound, at first the greatest floor of its leaves.
// They are searched in about the order of their bounds, and those whose bound reaches the best plan's cost never are.
import { larger } from "../float";
import { Vec, vec } from "../memory";
import { Problem } from "../recourse/problem";
import { Outlook } from "./outlook";
import { Pass } from "./pass";
import { Polytope } from "./polytope";
import { Projector } from "./projector";

/** A sweep takes the polytopes whose bounds are within this factor of the least. */
const SWEEP: f64 = 1.2;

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
    const floors = this.outlook.floors;
    for (let p = 0; p < this.count; p++) {
      const leaves = this.leaves.from(p * this.treeCount);
      let bound: f64 = 0;
      for (let tree = 0; tree < this.treeCount; tree++) bound = larger(bound, floors[leaves[tree]]);
      this.bounds[p] = bound;
    }
    this.problem.steps -= f64(this.count) * (3 + this.treeCount);
    this.pass.begin(Infinity, reserve);
    this.solvedCount = this.searchAll();
  }

  /** Makes passes for as long as a larger allowance could help. */
  finish(): void {
    const pass = this.pass;
    while (pass.wasCutShort && !pass.isSpent && pass.least < this.problem.enough) {
      pass.repeat(Infinity);
      this.searchAll();
    }
  }

  /** Gives the number of polytopes that it searched. */
  private searchAll(): i32 {
    const pass = this.pass;
    const bounds = this.bounds;
    const waiting = this.waiting;
    let searched = 0;
    for (let p = 0; p < this.count; p++) waiting[p] = p;
    for (let left = this.count, level: f64 = 0; left > 0 && !pass.isSpent; ) {
      let kept = 0;
      let least = Infinity;
      this.problem.steps -= 4 * left;
      for (let i = 0; i < left; i++) {
        const p = waiting[i];
        if (!(bounds[p] < pass.cutoff) || pass.isSpent) continue;
        if (bounds[p] <= level) searched += i32(this.search(p));
        else {
          waiting[kept++] = p;
          least = min(least, bounds[p]);
        }
      }
      left = kept;
      level = least * SWEEP;
    }
    pass.least = Infinity;
    for (let p = 0; p < this.count; p++) pass.leave(bounds[p]);
    return searched;
  }

  /** Raises a polytope's bound to what is left of it, and says whether that took a program. */
  private search(p: i32): bool {
    const leaves = this.leaves.from(p * this.treeCount);
    const mayMeet = this.projector.mayMeet(leaves);
    this.pass.least = Infinity;
    if (mayMeet) {
      for (let tree = 0; tree < this.treeCount; tree++) this.polytope.enter(tree, leaves[tree]);
      this.projector.search(leaves, this.bounds[p]);
      this.polytope.clear();
    }
    this.bounds[p] = this.pass.least;
    return mayMeet;
  }
}
