import type { Plan, Query, SearchResult } from "../finder.ts";
import type { RecourseRequest } from "../request.ts";
import type { SearchContext } from "../search-context.ts";
import type { Aim } from "../target.ts";
import { findByAnchoring } from "./anchoring.ts";
import { DemandChecker } from "./checker.ts";
import { narrowBox } from "./convex-box.ts";
import { findByCutting } from "./cutting.ts";
import type { Cut, Demand } from "./demand.ts";
import { findAmongRows } from "./real-rows.ts";

/** Finds one request's plans under its demands. A demand depends on the aim, so with any the aims are taken in turn. */
export class DemandSearch {
  readonly demands: readonly Demand[];
  readonly #context: SearchContext;
  readonly #aims: readonly Aim[];
  readonly #search: RecourseRequest["search"];
  /** The cuts of all the demands, by aim. They hold whatever the rules, so later searches start from them. */
  readonly #cuts: Cut[][];

  constructor(
    context: SearchContext,
    aims: readonly Aim[],
    demands: readonly Demand[],
    search: RecourseRequest["search"],
  ) {
    this.demands = demands;
    this.#context = context;
    this.#aims = aims;
    this.#search = search;
    this.#cuts = aims.map(() => []);
  }

  /** Whether an instance that meets the target needs no plan. */
  isMetByInstance(): boolean {
    const { kernel } = this.#context;
    const binding = this.demands.filter(({ bindsInstance }) => bindsInstance);
    return binding.length === 0 || this.#aimMetBy(kernel.instance.view.slice(), binding) !== undefined;
  }

  /** The cheapest plan that passes the request's demands, or only some of them. */
  find(query: Query, steps: number, demands = this.demands): SearchResult {
    const { kernel, finder } = this.#context;
    if (demands.length === 0 && this.#search !== "rows") {
      if (this.demands.length > 0) kernel.aim(this.#aims);
      return finder.find(query, steps);
    }
    const found: SearchResult = { isProved: true, lowerBound: Infinity, stepsLeft: steps };
    for (const [i, aim] of this.#aims.entries()) {
      const granted = found.stepsLeft / (this.#aims.length - i);
      const checker = new DemandChecker(this.#context, aim, demands, granted);
      const cuts = demands.length === this.demands.length ? this.#cuts[i] : [];
      kernel.aim([aim]);
      const { plan, isProved, lowerBound } = this.#findFor(
        checker,
        { ...query, ceiling: found.plan?.cost },
        cuts,
      );
      found.plan = plan ?? found.plan;
      found.isProved &&= isProved;
      found.lowerBound = Math.min(found.lowerBound, lowerBound);
      found.stepsLeft -= granted - checker.stepsLeft;
    }
    return found;
  }

  /** An aim that a plan meets, with the demands. */
  aimOf({ row }: Plan): Aim {
    return (this.#aims.length > 1 && this.#aimMetBy(row, this.demands)) || this.#aims[0];
  }

  /** Grows a box around a plan, within the posed problem's steps, and leaves it as the kernel's `validRanges`. */
  growBox(plan: Plan): void {
    const { kernel, predictor, solvers } = this.#context;
    const aim = this.demands.length > 0 ? this.aimOf(plan) : undefined;
    kernel.aim(aim ? [aim] : this.#aims);
    predictor.row.set(plan.row);
    solvers.growBox();
    if (aim)
      narrowBox(new DemandChecker(this.#context, aim, this.demands, kernel.progress().stepsLeft), plan);
  }

  #findFor(checker: DemandChecker, query: Query, cuts: Cut[]): SearchResult {
    const { kernel, bundle } = this.#context;
    if (this.#search === "rows" && bundle.rows) return findAmongRows(checker, query, bundle.rows);
    try {
      for (const demand of checker.demands) demand.steer?.(checker.aim);
      const { nearMiss, ...found } = findByCutting(checker, query, cuts);
      // An anchor need not lie in a live region.
      if (nearMiss && this.#search !== "live")
        found.plan =
          findByAnchoring(checker, { ...query, ceiling: found.plan?.cost ?? query.ceiling }, nearMiss) ??
          found.plan;
      return found;
    } finally {
      for (const demand of checker.demands) demand.steer?.();
      kernel.cut([]);
    }
  }

  #aimMetBy(row: Float64Array, demands: readonly Demand[]): Aim | undefined {
    const { kernel, predictor } = this.#context;
    return this.#aims.find((aim) => {
      kernel.aim([aim]);
      predictor.row.set(row);
      return kernel.isMet() && demands.every((demand) => demand.margin(row, aim) >= 0);
    });
  }
}
