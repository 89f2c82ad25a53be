// Branch and bound down the trees. A node of the search holds one node of each tree, and the polytope of the points
// that reach them all. It is left when the leaves below cannot meet the target, or the polytope is too far away.
import { Vec, vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { Outlook } from "./outlook";
import { Pass } from "./pass";
import { Polytope } from "./polytope";
import { Projector } from "./projector";

/** The most splits on the way to a node, over all the trees. The search recurses this deep. */
const MOST_SPLITS = 2000;

@unmanaged
export class Descent {
  /** Written by the caller: where to start in each tree. The polytope must keep to those nodes. */
  readonly nodes: Vec<i32>;

  constructor(
    private readonly problem: Problem,
    private readonly polytope: Polytope,
    private readonly outlook: Outlook,
    private readonly projector: Projector,
    private readonly pass: Pass,
  ) {
    this.nodes = vec<i32>(problem.model.forest.treeCount);
  }

  /** Searches among the leaves that the outlook has surveyed. */
  run(): void {
    this.explore(0, false, 0);
  }

  /** `isSolved` says that the relaxation's latest solution is this node's too. */
  private explore(inherited: f64, isSolved: bool, depth: i32): void {
    const pass = this.pass;
    const polytope = this.polytope;
    const nodes = this.nodes;
    if (!this.outlook.mayMeet(nodes) || pass.drops(inherited)) return;
    const tree = this.outlook.leastDecided(nodes);
    if (tree < 0) {
      if (this.projector.mayMeet(nodes)) this.projector.search(nodes, inherited);
      return;
    }
    const bound = isSolved ? inherited : max(inherited, polytope.relaxation.solve(pass.cutoff));
    if (pass.drops(bound)) return;
    if (depth === MOST_SPLITS) {
      pass.leave(bound);
      return;
    }

    const index = nodes[tree];
    const node = this.problem.model.forest.nodes[index];
    const program = polytope.relaxation.program;
    const constraintCount = program.constraintCount;
    const mark = polytope.domain.mark;
    for (let turn = 0, isLeft = polytope.leansLeft(node.split); turn < 2; turn++, isLeft = !isLeft) {
      nodes[tree] = isLeft ? index + 1 : node.next;
      const floor = this.outlook.floors[nodes[tree]];
      if (floor === Infinity) continue;
      polytope.follow(node.split, isLeft);
      this.explore(max(bound, floor), turn === 0 && node.split < 0, depth + 1);
      polytope.domain.undo(mark);
      program.truncate(constraintCount);
    }
    nodes[tree] = index;
    this.problem.steps -= 80;
  }
}
