import type { Brief, Finding, Plan } from "../finder.ts";
import type { RecourseRequest } from "../request.ts";
import type { SearchContext } from "../search-context.ts";
import type { Aim } from "../target.ts";
import { findByAnchoring } from "./anchoring.ts";
import { narrowBox } from "./convex-box.ts";
import { findByCutting } from "./cutting.ts";
import type { Cut, Demand } from "./demand.ts";
import { Examiner } from "./examiner.ts";
import { findAmongRows } from "./real-rows.ts";

/** Finds one request's plans under its demands. A demand depends on the aim, so with any the aims are taken in turn. */
export class DemandSearch {
  readonly demands: readonly Demand[];
  readonly #bench: SearchContext;
  readonly #aims: readonly Aim[];
  readonly #search: RecourseRequest["search"];
  /** The cuts of all the demands, by aim. They hold whatever the rules, so later searches start from them. */
  readonly #cuts: Cut[][];

  constructor(
    bench: SearchContext,
    aims: readonly Aim[],
    demands: readonly Demand[],
    search: RecourseRequest["search"],
  ) {
    this.demands = demands;
    this.#bench = bench;
    this.#aims = aims;
    this.#search = search;
    this.#cuts = aims.map(() => []);
  }

  /** Whether an instance that meets the target needs no plan. */
  excusesInstance(): boolean {
    const { kernel } = this.#bench;
    const binding = this.demands.filter(({ bindsInstance }) => bindsInstance);
    return binding.length === 0 || this.#aimMetBy(kernel.instance.view.slice(), binding) !== undefined;
  }

  /** The cheapest plan that passes the request's demands, or only some of them. */
  find(brief: Brief, steps: number, demands = this.demands): Finding {
    const { kernel, finder } = this.#bench;
    if (demands.length === 0 && this.#search !== "rows") {
      if (this.demands.length > 0) kernel.aim(this.#aims);
      return finder.find(brief, steps);
    }
    const found: Finding = { isProved: true, lowerBound: Infinity, stepsLeft: steps };
    for (const [i, aim] of this.#aims.entries()) {
      const granted = found.stepsLeft / (this.#aims.length - i);
      const examiner = new Examiner(this.#bench, aim, demands, granted);
      const cuts = demands.length === this.demands.length ? this.#cuts[i] : [];
      kernel.aim([aim]);
      const { plan, isProved, lowerBound } = this.#findFor(
        examiner,
        { ...brief, ceiling: found.plan?.cost },
        cuts,
      );
      found.plan = plan ?? found.plan;
      found.isProved &&= isProved;
      found.lowerBound = Math.min(found.lowerBound, lowerBound);
      found.stepsLeft -= granted - examiner.stepsLeft;
    }
    return found;
  }

  /** An aim that a plan meets, with the demands. */
  aimOf({ row }: Plan): Aim {
    return (this.#aims.length > 1 && this.#aimMetBy(row, this.demands)) || this.#aims[0];
  }

  /** Grows a box around a plan, within the posed problem's steps, and leaves it as the kernel's `validRanges`. */
  growBox(plan: Plan): void {
    const { kernel, predictor, solvers } = this.#bench;
    const aim = this.demands.length > 0 ? this.aimOf(plan) : undefined;
    kernel.aim(aim ? [aim] : this.#aims);
    predictor.row.set(plan.row);
    solvers.growBox();
    if (aim) narrowBox(new Examiner(this.#bench, aim, this.demands, kernel.progress().stepsLeft), plan);
  }

  #findFor(examiner: Examiner, brief: Brief, cuts: Cut[]): Finding {
    const { kernel, bundle } = this.#bench;
    if (this.#search === "rows" && bundle.rows) return findAmongRows(examiner, brief, bundle.rows);
    try {
      for (const demand of examiner.demands) demand.steer?.(examiner.aim);
      const { nearMiss, ...found } = findByCutting(examiner, brief, cuts);
      // An anchor need not lie in a live region.
      if (nearMiss && this.#search !== "live")
        found.plan =
          findByAnchoring(examiner, { ...brief, ceiling: found.plan?.cost ?? brief.ceiling }, nearMiss) ??
          found.plan;
      return found;
    } finally {
      for (const demand of examiner.demands) demand.steer?.();
      kernel.cut([]);
    }
  }

  #aimMetBy(row: Float64Array, demands: readonly Demand[]): Aim | undefined {
    const { kernel, predictor } = this.#bench;
    return this.#aims.find((aim) => {
      kernel.aim([aim]);
      predictor.row.set(row);
      return kernel.isMet() && demands.every((demand) => demand.margin(row, aim) >= 0);
    });
  }
}
