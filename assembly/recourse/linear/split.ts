import { Vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { Domain } from "./domain";

export const NO_FEATURE = -1;

/** How to part a node in two: the most urgent of the ways that were proposed. */
@unmanaged
export class Split {
  feature: i32 = NO_FEATURE;
  /** One child takes the values up to `below`, and the other those from `above`. If NaN, one stays and one moves. */
  below: f64 = 0;
  above: f64 = 0;
  /** Whether to search first the child that goes below, or stays. */
  leansLow: bool = false;
  /** How much gain is at stake. */
  urgency: f64 = 0;

  constructor(
    private readonly problem: Problem,
    private readonly domain: Domain,
  ) {}

  clear(): void {
    this.feature = NO_FEATURE;
    this.urgency = -1;
  }

  propose(feature: i32, below: f64, above: f64, leansLow: bool, urgency: f64): void {
    if (!(urgency > this.urgency)) return;
    this.feature = feature;
    this.below = below;
    this.above = above;
    this.leansLow = leansLow;
    this.urgency = urgency;
  }

  proposeToStay(feature: i32, staysFirst: bool, urgency: f64): void {
    this.propose(feature, NaN, NaN, staysFirst, urgency);
  }

  /** Takes any choice that is left but a stepless length, to set a point apart. Says whether there is one. */
  chooseAny(point: Vec<f64>): bool {
    const domain = this.domain;
    this.clear();
    for (let f = 0; f < this.problem.featureCount; f++) {
      const choices = domain.choices[f];
      if (!choices.isOpen) continue;
      const isChanged = this.problem.moves.isChange(f, point[f]);
      const isCounted =
        this.problem.maxChanges < this.problem.featureCount || this.problem.plansChanging[f] !== 0;
      if (domain.isStepless[f] && !isCounted && !domain.isFlat(f)) continue;
      if (choices.mayStay) this.proposeToStay(f, !isChanged, f64(isChanged));
      else if (!domain.isStepless[f]) {
        const value = this.problem.moves.lattice.atMost(f, domain.project(f, point[f]));
        const isLast = value >= (choices.mayRise ? choices.riseHigh : choices.fallHigh);
        if (isLast) this.propose(f, domain.below(f, value), value, false, 1);
        else this.propose(f, value, domain.above(f, value), true, 1);
      }
    }
    return this.feature !== NO_FEATURE;
  }
}
