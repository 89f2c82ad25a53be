import { type Norm, Rule } from "../../../assembly/core/abi.ts";
import type { Prediction } from "../../model/prediction.ts";
import type { Predictor } from "../../model/predictor.ts";
import { type Feature, stepOf } from "../../table/feature.ts";
import type { RecourseKernel } from "./kernel/problem.ts";
import type { Solver } from "./kernel/solvers.ts";
import type { Bound, Links } from "./links.ts";
import { tidy } from "./tidy.ts";

const MANY_PARTS = 256;

/** What a search needs beside the instance, aims, rules and links that the kernel holds. */
export interface Query {
  solver: Solver;
  norm: Norm;
  maxChanges: number;
  /** The kernel's cost that a plan must be under. */
  ceiling?: number;
}

/** A valid plan. Its cost is the kernel's, which for the l2 norm is a square. */
export interface Plan {
  row: Float64Array;
  changed: number[];
  cost: number;
  prediction: Prediction;
}

export interface SearchResult {
  plan?: Plan;
  /** Whether the plan is proved cheapest, or without one that none exists. */
  isProved: boolean;
  lowerBound: number;
  stepsLeft: number;
}

interface Part {
  bounds: Bound[];
  lowerBound: number;
}

/** Finds the cheapest plan that keeps its links, by branch and bound over a solver that ignores them. */
export class Finder {
  readonly #kernel: RecourseKernel;
  readonly #links: Links;
  readonly #predictor: Predictor;
  /** Whether each feature can take any value at all. */
  readonly #isStepless: boolean[];
  /** The bounds last written. */
  #bounds: readonly Bound[] = [];

  constructor(kernel: RecourseKernel, links: Links, predictor: Predictor, features: readonly Feature[]) {
    this.#kernel = kernel;
    this.#links = links;
    this.#predictor = predictor;
    this.#isStepless = features.map((feature) => feature.type !== "category" && stepOf(feature) === 0);
  }

  find({ solver, norm, maxChanges, ceiling = Infinity }: Query, steps: number): SearchResult {
    const found: SearchResult = { isProved: true, lowerBound: Infinity, stepsLeft: steps };
    const open: Part[] = [{ bounds: [], lowerBound: 0 }];
    const leave = (lowerBound: number, isClosed: boolean): void => {
      found.lowerBound = Math.min(found.lowerBound, lowerBound);
      found.isProved &&= isClosed;
    };
    for (let part = takeNext(open); part; part = takeNext(open)) {
      if (part.bounds.length > 0 && found.stepsLeft <= 0) {
        leave(part.lowerBound, false);
        continue;
      }
      // A plan that breaks a link is of no use, so keep steps for the parts that follow it.
      const granted = this.#links.anyBinds() ? found.stepsLeft / 2 : found.stepsLeft;
      this.confine(part.bounds);
      this.#kernel.pose(norm, maxChanges, found.plan?.cost ?? ceiling, granted);
      solver();
      const progress = this.#kernel.progress();
      const lowerBound = Math.max(part.lowerBound, progress.lowerBound);
      const parts = progress.hasPlan ? this.#links.split(this.#kernel.best.view) : [];
      found.stepsLeft -= granted - progress.stepsLeft;
      for (const bounds of parts.reverse()) open.push({ bounds: tightest(part.bounds, bounds), lowerBound });
      if (parts.length > 0) continue;
      leave(lowerBound, progress.isClosed);
      if (progress.hasPlan) found.plan = this.toPlan(this.#kernel.best.view);
    }
    return found;
  }

  /** Writes these bounds in place of any earlier ones. */
  confine(bounds: readonly Bound[]): void {
    const rules = this.#kernel.rules.view;
    const lifted = this.#bounds.map(([f]): Bound => [f, -Infinity, Infinity]);
    this.#bounds = tightest([], bounds);
    for (const [f, least, most] of [...lifted, ...this.#bounds]) {
      rules[f * Rule.Size + Rule.Least] = least;
      rules[f * Rule.Size + Rule.Most] = most;
    }
  }

  /** A valid row as a plan, in tidy values if it is still valid in them and they suit the caller. */
  toPlan(best: Float64Array, suits = (_row: Float64Array): boolean => true): Plan {
    const [instance, row] = [this.#kernel.instance.view, best.slice()];
    const changed: number[] = [];
    for (let f = 0; f < best.length; f++) {
      if (best[f] === instance[f] || Number.isNaN(best[f])) continue;
      changed.push(f);
      if (this.#isStepless[f]) row[f] = tidy(instance[f], best[f]);
    }
    let cost = this.#links.areKeptBy(row) && suits(row) ? this.#appraise(row) : Infinity;
    if (cost === Infinity) {
      row.set(best);
      cost = this.#appraise(row);
    }
    return { row, changed, cost, prediction: this.#predictor.latest() };
  }

  #appraise(row: Float64Array): number {
    this.#predictor.row.set(row);
    return this.#kernel.appraise();
  }
}

/** The part with the least bound, and of equals the latest. Once there are many, the latest, which keeps them few. */
function takeNext(open: Part[]): Part | undefined {
  let next = open.length - 1;
  for (let i = next - 1; i >= 0 && open.length <= MANY_PARTS; i--) {
    if (open[i].lowerBound < open[next].lowerBound) next = i;
  }
  return open.splice(next, 1)[0];
}

/** One bound a feature, that says what all of these do. */
function tightest(some: readonly Bound[], more: readonly Bound[]): Bound[] {
  const merged = new Map<number, Bound>();
  for (const [f, least, most] of [...some, ...more]) {
    const [, low, high] = merged.get(f) ?? [f, least, most];
    merged.set(f, [f, Math.max(low, least), Math.min(high, most)]);
  }
  return [...merged.values()];
}
