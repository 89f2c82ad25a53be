import { NO_ROW, WAVE } from "../../../assembly/population/abi.ts";
import { Arena } from "../../kernel/arena.ts";
import type { KernelExports } from "../../kernel/generated/kernel.ts";
import type { SharedArray } from "../../kernel/kernel.ts";
import type { Ptr } from "../../kernel/pointers.ts";
import type { RecourseKernel } from "../recourse/kernel/problem.ts";
import type { Links } from "../recourse/links.ts";

/** As assembly/population/input-space.ts explains it. */
export interface FlatInputSpace {
  columnStarts: number[];
  scales: number[];
}

/** A request's rows as they stand, end to end, with each one's output and the square of its cost. */
export interface Population {
  rows: SharedArray<"f64">;
  outputs: SharedArray<"f64">;
  costs: SharedArray<"f64">;
}

/** Searches for a plan of the problem as the kernel has aimed it, under a cost. */
export type ExactSearch = (ceiling: number) => { row?: Float64Array; steps: number };

/**
 * A search that stops at each wave of candidates, if it was opened with `SearchPart.Waves`. It yields their cells, and is
 * given their sums: for each score, its start and its leaves.
 */
export type Waves<Result> = Generator<Int32Array, Result, Float64Array>;

/** One model's population search. Make a population and add its rows, open it, and run stages. */
export class PopulationKernel {
  /** It holds all that belongs to one request. */
  readonly arena: Arena;
  readonly columnCount: number;
  readonly predictionSteps: number;

  readonly #problem: RecourseKernel;
  readonly #call: KernelExports;
  readonly #ptr: Ptr<"PopulationSearch">;

  constructor(problem: RecourseKernel, links: Links, { columnStarts, scales }: FlatInputSpace) {
    const { kernel } = problem.model;
    const { call } = kernel;
    const startsPtr = kernel.copyIntegers(columnStarts);
    this.#ptr = call.createPopulationSearch(problem.ptr, links.ptr, startsPtr, kernel.copyDoubles(scales));
    this.#problem = problem;
    this.#call = call;
    this.columnCount = columnStarts[scales.length];
    this.predictionSteps = call.predictionSteps(problem.model.ptr);
    this.arena = new Arena(kernel);
  }

  /** Drops the last request, and makes room for this many rows. */
  createPopulation(count: number): Population {
    const [call, ptr, { kernel }] = [this.#call, this.#ptr, this.arena];
    this.arena.reset();
    call.openPopulation(ptr, this.arena.ptr, count);
    return {
      rows: kernel.share("f64", call.populationRows(ptr), count * this.#problem.instance.view.length),
      outputs: kernel.share("f64", call.populationOutputs(ptr), count),
      costs: kernel.share("f64", call.populationCosts(ptr), count),
    };
  }

  /** Takes in the recourse problem's instance, under the rules that it holds. */
  addRow(index: number, output: number): void {
    this.#call.addPopulationRow(this.#ptr, index, output);
  }

  writePoints(points: SharedArray<"f64">): void {
    this.#call.writePopulationPoints(this.#ptr, points.ptr);
  }

  /** `points` are the rows as they were given. */
  open(settings: number[], points: SharedArray<"f64">, target: Float64Array, directions: Float64Array): void {
    const { arena } = this;
    const [settingsPtr, targetPtr, directionsPtr] = [settings, target, directions].map((values) =>
      arena.copyDoubles(values),
    );
    const directionCount = directions.length / this.columnCount;
    this.#call.openPopulationSearch(
      this.#ptr,
      arena.ptr,
      settingsPtr,
      points.ptr,
      targetPtr,
      directionsPtr,
      directionCount,
    );
  }

  /** Searches at one balance for this many steps. */
  *run(balance: number, steps: number, searchExactly: ExactSearch): Waves<void> {
    const [call, ptr, plan] = [this.#call, this.#ptr, this.#problem.model.row];
    for (let waiting = call.advancePopulation(ptr, balance, steps); waiting !== NO_ROW; ) {
      if (waiting === WAVE) {
        const { kernel } = this.arena;
        const sums = yield kernel.share("i32", call.waveCells(ptr), call.waveSize(ptr) * plan.view.length)
          .view;
        kernel.share("f64", call.waveSums(ptr), sums.length).view.set(sums);
        waiting = call.resumeAfterWave(ptr);
        continue;
      }
      const found = searchExactly(call.exactCeiling(ptr));
      if (found.row) plan.view.set(found.row);
      waiting = call.resumePopulation(ptr, found.row ? plan.ptr : 0, found.steps);
    }
  }

  prune(): void {
    this.#call.prunePopulation(this.#ptr);
  }

  /** The search's own running totals. */
  totals(): { inputDistance: number; outputDistance: number; objective: number } {
    return {
      inputDistance: this.#call.populationInputDistance(this.#ptr),
      outputDistance: this.#call.populationOutputDistance(this.#ptr),
      objective: this.#call.populationObjective(this.#ptr),
    };
  }

  /** The cost of the model's row in place of one of the population's; infinity if it breaks a rule. */
  price(index: number): number {
    return this.#call.priceRow(this.#ptr, index, this.#problem.model.row.ptr);
  }
}
