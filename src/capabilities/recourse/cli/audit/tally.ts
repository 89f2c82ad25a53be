import type { RecourseAnswer } from "../../answer.ts";

/** What recourse there is for some rows of a table. */
export interface Summary {
  rows: number;
  /** How many rows ended in each way. They add up to `rows`. */
  statuses: Record<RecourseAnswer["status"] | "error", number>;
  /** The rows that were answered, and do not meet the target as they are. */
  inNeed: number;
  /** As shares of those in need: proved to have no plan, and left with neither a plan nor a proof. */
  noRecourse: { proved: number; unknown: number } | null;
  /** Of each row's cheapest plan. */
  costs: Spread | null;
}

export type Spread = Record<"min" | "p25" | "median" | "p75" | "p90" | "max" | "mean", number>;

export class Tally {
  readonly #statuses = { "already-met": 0, optimal: 0, feasible: 0, infeasible: 0, unknown: 0, error: 0 };
  readonly #costs: number[] = [];

  /** A row that was wrong has no answer. */
  add(answer: RecourseAnswer | undefined): void {
    this.#statuses[answer?.status ?? "error"]++;
    const cheapest = answer?.counterfactuals[0];
    if (cheapest) this.#costs.push(cheapest.cost);
  }

  summary(): Summary {
    const { optimal, feasible, infeasible, unknown } = this.#statuses;
    const inNeed = optimal + feasible + infeasible + unknown;
    return {
      rows: sum(Object.values(this.#statuses)),
      statuses: { ...this.#statuses },
      inNeed,
      noRecourse: inNeed > 0 ? { proved: infeasible / inNeed, unknown: unknown / inNeed } : null,
      costs: this.#costs.length > 0 ? spread(this.#costs) : null,
    };
  }
}

/** Percentiles are interpolated, as a spreadsheet's and NumPy's are. */
function spread(values: readonly number[]): Spread {
  const sorted = Float64Array.from(values).sort();
  const at = (share: number): number => {
    const place = share * (sorted.length - 1);
    const below = sorted[Math.floor(place)];
    return below + (sorted[Math.ceil(place)] - below) * (place % 1);
  };
  const mean = sum(values) / values.length;
  return { min: at(0), p25: at(0.25), median: at(0.5), p75: at(0.75), p90: at(0.9), max: at(1), mean };
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
