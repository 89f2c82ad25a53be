import type { SearchContext } from "../search-context.ts";
import type { Aim } from "../target.ts";
import type { Demand } from "./demand.ts";

/** What it takes to hand a row to the kernel and to a demand. */
const CALL_STEPS = 200;

/** Tests rows against one aim and some demands, and counts the work. The kernel must hold that aim alone. */
export class DemandChecker {
  readonly context: SearchContext;
  readonly aim: Aim;
  readonly demands: readonly Demand[];
  stepsLeft: number;

  constructor(context: SearchContext, aim: Aim, demands: readonly Demand[], steps: number) {
    this.context = context;
    this.aim = aim;
    this.demands = demands;
    this.stepsLeft = steps;
  }

  /** Counts work that is no search of the kernel's, and which its meter would otherwise miss. */
  spend(steps: number): void {
    this.stepsLeft -= steps;
    this.context.kernel.charge(steps);
  }

  failedBy(row: Float64Array): Demand[] {
    return this.demands.filter((demand) => !(this.#marginOf(row, demand) >= 0));
  }

  passes(row: Float64Array): boolean {
    return this.demands.every((demand) => this.#marginOf(row, demand) >= 0);
  }

  leastMargin(row: Float64Array): number {
    return Math.min(...this.demands.map((demand) => this.#marginOf(row, demand)));
  }

  /** The same, or −∞ for a row that would be no plan of the posed problem even without the demands. */
  margin(row: Float64Array): number {
    return this.#costOf(row) < Infinity ? this.leastMargin(row) : -Infinity;
  }

  /** A row's cost as a plan of the posed problem, or infinity if it is none. */
  appraise(row: Float64Array): number {
    const cost = this.#costOf(row);
    return cost < Infinity && this.passes(row) ? cost : Infinity;
  }

  #costOf(row: Float64Array): number {
    const { kernel, links, predictor } = this.context;
    this.spend(CALL_STEPS + kernel.stepsPerPrediction);
    predictor.row.set(row);
    return links.areKeptBy(row) ? kernel.appraise() : Infinity;
  }

  #marginOf(row: Float64Array, demand: Demand): number {
    this.spend(CALL_STEPS + demand.steps);
    return demand.margin(row, this.aim);
  }
}
