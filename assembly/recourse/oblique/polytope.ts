// The points that take some sides of the trees' splits. A cut or a set narrows the domain, and a hyperplane adds a
// constraint to the relaxation. Both sides of a hyperplane are taken as closed: the model judges the points on it.
import { FIRST_PLANE } from "../../core/abi";
import { FLOAT64_EPSILON } from "../../core/float";
import { Records, records, Vec } from "../../core/memory";
import { Forest } from "../../model/forest";
import { Hyperplanes } from "../../model/hyperplanes";
import { LinearLeaves } from "../../model/linear-leaves";
import { Problem } from "../problem/problem";
import { Program } from "../program/program";
import { Goal, Shape } from "../target/goal";
import { Domain } from "./domain";
import { Relaxation } from "./relaxation";

/** Keeps a toll a bound, whatever was rounded on the way to it. */
const TOLL_DOUBT: f64 = 1e-12;
/** The same for a sum of rows, whose weights may all but cancel. */
const SUM_DOUBT: f64 = 1e-4;

/** A hyperplane as the instance sees it: a row goes left when its row's product is at most `limit`. */
@unmanaged
class Face {
  limit: f64 = 0;
  error: f64 = 0;
  /** What it costs at least to be on each side. */
  leftToll: f64 = 0;
  rightToll: f64 = 0;
}

@unmanaged
export class Polytope {
  private readonly forest: Forest;
  private readonly hyperplanes: Hyperplanes;
  private readonly program: Program;
  private readonly faces: Records<Face>;
  private firstConstraint: i32 = 0;

  constructor(
    private readonly problem: Problem,
    readonly domain: Domain,
    readonly relaxation: Relaxation,
  ) {
    const hyperplanes = problem.model.planes;
    this.forest = problem.model.forest;
    this.hyperplanes = hyperplanes;
    this.program = relaxation.program;
    this.faces = records<Face>(hyperplanes.count);
  }

  /** Starts on the posed problem, and says whether its rules allow any row. */
  reset(): bool {
    if (!this.relaxation.reset()) return false;
    for (let plane = 0; plane < this.hyperplanes.count; plane++) this.readPlane(plane);
    this.firstConstraint = this.program.constraintCount;
    return true;
  }

  /** Goes back to the whole of what the rules allow. */
  clear(): void {
    this.domain.undo(0);
    this.program.truncate(this.firstConstraint);
  }

  /** What it costs at least to be on one side of a split. */
  tollOf(split: i32, isLeft: bool): f64 {
    if (split < 0)
      return isLeft ? this.faces[FIRST_PLANE - split].leftToll : this.faces[FIRST_PLANE - split].rightToll;
    const domain = this.domain;
    const mark = domain.mark;
    domain.follow(this.forest.splits[split], isLeft);
    const toll = domain.leastCost(this.forest.splits[split].feature);
    domain.undo(mark);
    this.problem.steps -= 40;
    return toll;
  }

  /**
   * What it costs at least to keep one sum of the constraints that the instance breaks, each weighted by how far.
   * The relaxation must be posed for the whole domain.
   */
  jointToll(): f64 {
    const program = this.program;
    const rows = program.rows;
    let distance: f64 = 0;
    let entries = 0;
    for (let c = this.firstConstraint; c < program.constraintCount; c++) {
      const constraint = program.constraints[c];
      if (!(constraint.limit < 0)) continue;
      const factor = constraint.sign * constraint.limit;
      for (let at = rows.starts[constraint.row], end = rows.starts[constraint.row + 1]; at < end; at++)
        rows.add(rows.columns[at], factor * rows.weights[at]);
      distance += constraint.limit * constraint.limit;
      entries += rows.lengthOf(constraint.row);
    }
    const row = this.relaxation.firstFreeRow + this.hyperplanes.count;
    const unit = rows.finish(row);
    this.problem.steps -= 50 + 3 * (program.constraintCount + entries) + 10 * rows.lengthOf(row);
    return this.costToMove(row, 1, ((1 - SUM_DOUBT) * distance) / unit);
  }

  /** Keeps to one side of a split, whose toll must be finite. */
  follow(split: i32, isLeft: bool): void {
    if (split >= 0) {
      this.domain.follow(this.forest.splits[split], isLeft);
      return;
    }
    const face = this.faces[FIRST_PLANE - split];
    const row = this.relaxation.firstFreeRow + FIRST_PLANE - split;
    const sign: f64 = isLeft ? 1 : -1;
    if (this.program.rows.lengthOf(row) > 0) this.program.push(row, sign, sign * face.limit, face.error);
  }

  /** Keeps to one leaf of a tree. */
  enter(tree: i32, leaf: i32): void {
    for (let index = this.forest.roots[tree]; index !== leaf; this.problem.steps -= 15) {
      const node = this.forest.nodes[index];
      this.follow(node.split, leaf < node.next);
      index = leaf < node.next ? index + 1 : node.next;
    }
  }

  /** The side of a split that the latest solution is on, or for a cut or a set the instance. */
  leansLeft(split: i32): bool {
    if (split >= 0)
      return this.hyperplanes.goesLeft(split, this.problem.moves.instance, this.domain.instanceCells);
    const row = this.relaxation.firstFreeRow + FIRST_PLANE - split;
    return this.program.rows.dot(row, this.program.values) <= this.faces[FIRST_PLANE - split].limit;
  }

  /** Keeps to where these linear leaves, one of each tree, may meet a goal. Their scores may be off by `blur`. */
  demand(goal: Goal, linear: LinearLeaves, leaves: Vec<i32>, blur: f64): void {
    const program = this.program;
    let row = this.relaxation.firstFreeRow + this.hyperplanes.count;
    for (let rival = 0; rival < goal.scoreCount; rival++) {
      // An interval has one row, of the score alone. A lead has one for each other score.
      if ((goal.shape === Shape.Interval) !== (rival === goal.score)) continue;
      let atInstance = this.addScore(linear, goal.score, leaves, 1);
      if (rival !== goal.score) atInstance += this.addScore(linear, rival, leaves, -1);
      const unit = program.rows.finish(row);
      if (goal.floor > -Infinity) program.push(row, -1, (atInstance - goal.floor) / unit, (2 * blur) / unit);
      if (goal.ceiling < Infinity)
        program.push(row, 1, (goal.ceiling - atInstance) / unit, (2 * blur) / unit);
      row++;
    }
  }

  /** Adds a multiple of a score to the row that is being written, and gives its value at the instance. */
  private addScore(linear: LinearLeaves, score: i32, leaves: Vec<i32>, factor: f64): f64 {
    const model = this.problem.model;
    let sum = model.starts[score];
    for (let tree = 0; tree < this.forest.treeCount; tree++) {
      if (this.forest.outputs[tree] !== score) continue;
      const leaf = this.forest.nodes[leaves[tree]].next;
      const value = linear.terms.addTo(
        linear.constants[leaf],
        leaf,
        this.problem.moves.instance,
        this.domain.instanceCells,
      );
      sum += isNaN(value) ? this.forest.leafValues[leaf] : value;
      if (!isNaN(value)) this.relaxation.addTerms(linear.terms, leaf, factor * model.scale);
    }
    return factor * (sum * model.scale + model.offsets[score]);
  }

  private readPlane(plane: i32): void {
    const terms = this.hyperplanes.terms;
    const instance = this.problem.moves.instance;
    const cells = this.domain.instanceCells;
    const face = this.faces[plane];
    const row = this.relaxation.firstFreeRow + plane;
    const room = this.hyperplanes.thresholds[plane] - terms.addTo(0, plane, instance, cells);
    // A missing number stays missing, and so decides the side whatever else changes.
    if (!isNaN(room)) this.relaxation.addTerms(terms, plane, 1);
    const unit = this.program.rows.finish(row);
    const roundings = 2 * (terms.starts[plane + 1] - terms.starts[plane] + 2);
    face.limit = room / unit;
    face.error = (roundings * FLOAT64_EPSILON * (terms.sizeOf(plane, instance, cells) + abs(room))) / unit;
    const isLeft = this.hyperplanes.goesLeft(FIRST_PLANE - plane, instance, cells);
    const isFixed = this.program.rows.lengthOf(row) === 0;
    const toll = isFixed ? Infinity : this.costToMove(row, isLeft ? 1 : -1, abs(face.limit) - face.error);
    face.leftToll = isLeft ? 0 : toll;
    face.rightToll = isLeft ? toll : 0;
    this.problem.steps -= 50 + 10 * this.program.rows.lengthOf(row);
  }

  /**
   * What it costs at least to move a row's product some way. For a cost c, the columns with slopes move it by at
   * most c times their best ratio, and by Cauchy and Schwarz those with curves by at most √(c Σ weight² / curve).
   */
  private costToMove(row: i32, sign: f64, distance: f64): f64 {
    if (!(distance > 0)) return 0;
    const rows = this.program.rows;
    let farthest: f64 = 0;
    let largest: f64 = 0;
    let ratio: f64 = 0;
    let squares: f64 = 0;
    for (let at = rows.starts[row]; at < rows.starts[row + 1]; at++) {
      const column = this.program.columns[rows.columns[at]];
      const weight = sign * rows.weights[at];
      const gain = weight * (weight > 0 ? column.high : column.low);
      if (!(gain > 0)) continue;
      farthest += gain;
      largest = max(largest, gain);
      const curve = weight > 0 ? column.upCurve : column.downCurve;
      if (curve > 0) squares += (weight * weight) / curve;
      else ratio = max(ratio, abs(weight) / (weight > 0 ? column.upSlope : column.downSlope));
    }
    if (min(farthest, largest * this.problem.maxChanges) < distance * (1 - TOLL_DOUBT)) return Infinity;
    const root = (2 * distance) / (Math.sqrt(squares) + Math.sqrt(squares + 4 * ratio * distance));
    return root * root * (1 - TOLL_DOUBT);
  }
}
