// A plan may not change all the features that an earlier plan changes. This counts, for every earlier plan at once
// and up to two, how many of its features a row leaves unchanged.
import { Problem } from "./problem";

@unmanaged
export class PlanDifferences {
  /** A bit for each earlier plan with at least one such feature, and with at least two. */
  private once: i32 = 0;
  private twice: i32 = 0;

  constructor(private readonly problem: Problem) {}

  @inline
  clear(): void {
    this.once = this.twice = 0;
  }

  @inline
  count(feature: i32, isChanged: bool): void {
    const plans = select(0, this.problem.plansChanging[feature], isChanged);
    this.twice |= this.once & plans;
    this.once |= plans;
  }

  @inline
  get repeatsPlan(): bool {
    return this.once !== this.problem.earlierPlans;
  }

  /** Whether an unchanged feature is all that sets the row apart from some earlier plan. */
  @inline
  mustStay(feature: i32): bool {
    return (this.problem.plansChanging[feature] & ~this.twice) !== 0;
  }
}
