// The ceilings of successive rounds. Work grows steeply with the ceiling, so each is set to make a round about
// twice the work of the last: too low wastes rounds, and too high searches far beyond the cheapest plan.
import { Norm } from "../../core/abi";
import { Problem } from "../problem/problem";
import { Box } from "./box";

/** The first ceiling, in units of the features' scales, unless every move costs more. */
const FIRST_CEILING: f64 = 0.1;
/** Growths are the logarithm of a ceiling over the last, or of a round's work over the last. */
const FIRST_GROWTH: f64 = 0.6;
const MOST_GROWTH: f64 = 1;
const WANTED_WORK_GROWTH: f64 = 0.7;
/** The factors by which one round may change the growth. */
const LEAST_CORRECTION: f64 = 0.4;
const MOST_CORRECTION: f64 = 1.5;
/** A round whose work rose by less than this found nothing new within reach. */
const NO_WORK_GROWTH: f64 = 0.02;
/** A ceiling goes straight to the cost of a known plan that is within this many more rounds, and this growth. */
const NEAR_ROUNDS: f64 = 1.5;
const NEAR_GROWTH: f64 = 0.25;
/** Backing off divides the growth, or else the first ceiling, by this. */
const BACK_OFF: f64 = 4;
/** Only a ceiling over this many times the least that is of use can be lowered. */
const LEAST_ROOM: f64 = 1.02;
/** A plan that costs more than this counts as none, so that sums of costs stay finite. */
const DEAREST: f64 = 1e290;
/** How far a ceiling is above a cost that it is meant to take in. */
const JUST_ABOVE: f64 = 1.0001;

@unmanaged
export class CeilingSchedule {
  /** The ceiling that takes in just the cheapest move, and the one to start with. */
  private lowest: f64 = 0;
  private first: f64 = 0;
  /** Above the cost of every plan. */
  private top: f64 = 0;
  /** The least by which a ceiling must rise to take in anything more. */
  private leastRise: f64 = 0;
  /** 2 where costs are squares. */
  private power: f64 = 0;
  private growth: f64 = 0;
  private lastWork: f64 = 0;

  constructor(private readonly problem: Problem) {}

  /** Starts on a box that has just been opened. */
  start(box: Box): void {
    const moves = this.problem.moves;
    let cheapest = Infinity;
    let total: f64 = 0;
    for (let move = 0; move < box.moveCount; move++) {
      if (box.costOf[move] > 0 && box.costOf[move] < cheapest) cheapest = box.costOf[move];
    }
    for (let f = 0; f < this.problem.featureCount; f++) {
      let dearest = moves.costs[moves.originCells[f]];
      for (let r = box.axes[f].firstRay; r < box.axes[f].endRay; r++) {
        dearest = max(dearest, box.costOf[box.rays[r].end - 1]);
      }
      total += dearest;
    }
    this.power = moves.norm === Norm.L2 ? 2 : 1;
    this.top = total > 0 ? min(total * JUST_ABOVE, DEAREST) : 1;
    this.lowest = cheapest * JUST_ABOVE;
    this.first = max(this.lowest, FIRST_CEILING ** this.power);
    this.leastRise = moves.norm === Norm.L0 ? cheapest * JUST_ABOVE : 0;
    this.growth = FIRST_GROWTH;
    this.lastWork = 0;
  }

  /** The ceiling of the round that would end the search. */
  get last(): f64 {
    return min(this.top, this.problem.enough);
  }

  get next(): f64 {
    const proved = this.problem.lowerBound;
    if (proved === 0) return min(this.first, this.last);
    const factor = Math.exp(this.power * this.growth);
    const ceiling = max(proved * factor, proved + this.leastRise);
    const near = min(NEAR_ROUNDS * this.growth, NEAR_GROWTH);
    const isNear = this.problem.hasPlan && ceiling * Math.exp(this.power * near) > this.last;
    return isNear ? this.last : min(ceiling, this.last);
  }

  /** Learns from a round that ended without a plan. */
  record(work: f64): void {
    const workGrowth = this.lastWork > 0 ? Math.log(work / this.lastWork) : WANTED_WORK_GROWTH;
    if (workGrowth < NO_WORK_GROWTH) this.growth *= 2;
    else
      this.growth = min(
        MOST_GROWTH,
        this.growth * max(LEAST_CORRECTION, min(MOST_CORRECTION, WANTED_WORK_GROWTH / workGrowth)),
      );
    this.lastWork = work;
  }

  /** Whether a round that proves too long can give way to one under a lower ceiling. */
  mayBackOffFrom(ceiling: f64): bool {
    const proved = this.problem.lowerBound;
    return proved === 0
      ? this.leastRise === 0 && ceiling > this.lowest
      : ceiling > LEAST_ROOM * (proved + this.leastRise);
  }

  backOffFrom(ceiling: f64): void {
    const proved = this.problem.lowerBound;
    if (proved === 0) this.first = ceiling / BACK_OFF ** this.power;
    else this.growth = Math.log(ceiling / proved) / this.power / BACK_OFF;
  }
}
