import { Aim, MAX_CUTS, type Norm, Rule } from "../../../../assembly/core/abi.ts";
import type { KernelExports } from "../../../kernel/generated/kernel.ts";
import type { SharedArray } from "../../../kernel/kernel.ts";
import { cellStarts } from "../../../kernel/layout.ts";
import type { ModelKernel } from "../../../kernel/model-kernel.ts";
import type { Ptr } from "../../../kernel/pointers.ts";

/** The values that each feature can take: a `Ruler` for each, and the special codes that those point into. */
export interface FlatLattice {
  rulers: number[];
  codes: number[];
  isCategory: number[];
  /** The size of a usual change, in which a solver can measure a number. */
  scales: number[];
}

/** What a search has found. Costs are the kernel's, which for the l2 norm are squares. */
export interface Progress {
  hasPlan: boolean;
  /** Whether it is proved that nothing is cheaper than the plan, or without one the ceiling. */
  isClosed: boolean;
  lowerBound: number;
  stepsLeft: number;
}

/** One model's recourse problem. Write it into the arrays, aim, pose it, and let a solver search. */
export class RecourseKernel {
  readonly model: ModelKernel;
  readonly ptr: Ptr<"Problem">;
  readonly instance: SharedArray<"f64">;
  readonly rules: SharedArray<"f64">;
  readonly barred: SharedArray<"u8">;
  readonly aims: SharedArray<"f64">;
  /** For each feature, a bit for each earlier plan that changes it. */
  readonly plansChanging: SharedArray<"i32">;
  readonly best: SharedArray<"f64">;
  /** The box around a plan: each number's ends, and a flag for each cell of a category. */
  readonly validRanges: { lows: SharedArray<"f64">; highs: SharedArray<"f64">; cells: SharedArray<"u8"> };
  readonly stepsPerPrediction: number;

  readonly #call: KernelExports;
  readonly #cutLength: number;
  /** The steps granted to all searches, less what those before the latest left over. */
  #granted = 0;

  constructor(model: ModelKernel, lattice: FlatLattice, goalCapacity: number) {
    const { kernel } = model;
    const { call } = kernel;
    const featureCount = model.row.view.length;
    const cells = cellStarts(model.model.forest)[featureCount];
    const ptr = call.createProblem(
      model.ptr,
      kernel.copyDoubles(lattice.rulers),
      kernel.copyDoubles(lattice.codes),
      goalCapacity,
    );
    this.#call = call;
    this.model = model;
    this.ptr = ptr;
    this.instance = kernel.share("f64", call.problemInstance(ptr), featureCount);
    this.rules = kernel.share("f64", call.problemRules(ptr), featureCount * Rule.Size);
    this.barred = kernel.share("u8", call.problemBarred(ptr), cells);
    this.aims = kernel.share("f64", call.problemAims(ptr), goalCapacity * Aim.Size);
    this.plansChanging = kernel.share("i32", call.problemPlansChanging(ptr), featureCount);
    this.best = kernel.share("f64", call.problemBest(ptr), featureCount);
    this.stepsPerPrediction = call.stepsPerPrediction(ptr);
    this.#cutLength = cells + 1;
    this.validRanges = {
      lows: kernel.share("f64", call.validLows(ptr), featureCount),
      highs: kernel.share("f64", call.validHighs(ptr), featureCount),
      cells: kernel.share("u8", call.validCells(ptr), cells),
    };
    kernel.share("u8", call.problemIsCategory(ptr), featureCount).view.set(lattice.isCategory);
  }

  /** Sets the target, and says whether the instance meets it as it is. Its prediction is the model's latest. */
  aim(aims: readonly (readonly number[])[]): boolean {
    for (const [i, aim] of aims.entries()) this.aims.view.set(aim, i * Aim.Size);
    return this.#call.aim(this.ptr, aims.length) === 1;
  }

  /** Makes a linear model's plans clear each of these cuts by `inset`, in place of any earlier ones. */
  cut(cuts: readonly Float64Array[], inset = 0): void {
    this.#call.setCutCount(this.ptr, cuts.length);
    if (cuts.length === 0) return;
    const length = this.#cutLength;
    const table = this.model.kernel.share("f64", this.#call.problemCuts(this.ptr), MAX_CUTS * length).view;
    for (const [i, cut] of cuts.entries()) {
      table.set(cut, i * length);
      table[(i + 1) * length - 1] -= inset;
    }
  }

  /** How far the model's row clears one of those cuts, beyond the inset. */
  clearance(cut: number): number {
    return this.#call.sumOfCut(this.ptr, cut, this.model.row.ptr);
  }

  /** Asks for the cheapest plan under a ceiling, within this many steps. */
  pose(norm: Norm, maxChanges: number, ceiling: number, steps: number): void {
    const { spent } = this;
    this.#call.pose(this.ptr, norm, maxChanges, ceiling, steps);
    this.#granted = spent + this.#call.stepsLeft(this.ptr);
  }

  /** The steps that all searches have taken. */
  get spent(): number {
    return this.#granted - this.#call.stepsLeft(this.ptr);
  }

  /** Adds work that was done outside the kernel to `spent`. */
  charge(steps: number): void {
    this.#granted += steps;
  }

  progress(): Progress {
    const call = this.#call;
    return {
      hasPlan: call.hasPlan(this.ptr) === 1,
      isClosed: call.isClosed(this.ptr) === 1,
      lowerBound: call.lowerBound(this.ptr),
      stepsLeft: call.stepsLeft(this.ptr),
    };
  }

  /** The cost of the model's row as a plan, which becomes its latest prediction; infinity if it is not valid. */
  appraise(): number {
    return this.#call.appraise(this.ptr, this.model.row.ptr);
  }

  /** Whether the model's row meets the target, whatever the rules. */
  isMet(): boolean {
    this.model.predict();
    return this.#call.isMet(this.ptr) === 1;
  }

  /** Runs a search in which one more feature is fixed. */
  holding<T>(feature: number, search: () => T): T {
    const at = feature * Rule.Size + Rule.Max;
    const max = this.rules.view[at];
    this.rules.view[at] = -Infinity;
    const found = search();
    this.rules.view[at] = max;
    return found;
  }

  /** The cost of going to exactly the model's row, whatever the model says of it; infinity if the rules forbid that. */
  price(): number {
    return this.#call.price(this.ptr, this.model.row.ptr);
  }

  /** The nearest value that the posed problem lets a feature change to, or else the instance's. */
  allowedNear(feature: number, value: number): number {
    return this.#call.allowedNear(this.ptr, feature, value);
  }
}
