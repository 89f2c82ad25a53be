import { nextUp } from "../../core/float.ts";
import { countBelow } from "../../model/compile-forest.ts";
import type { AddOn, Demand } from "../recourse/demands/demand.ts";
import { type AutoencoderKernel, leafCount } from "./kernel.ts";
import type { AutoencoderFit } from "./part.ts";
import { densitySteps } from "./work.ts";

/** Ranks a row's density among those of the rows that the fit held out. */
export class Typicality {
  readonly #fit: AutoencoderFit;
  readonly #kernel: AutoencoderKernel;
  /** The held-out rows' log densities, ascending. */
  readonly #heldOutDensities: Float64Array;
  #centres?: Float64Array[];

  constructor(fit: AutoencoderFit, kernel: AutoencoderKernel) {
    const {
      entries,
      heldOut,
      features: { length: width },
    } = fit;
    this.#fit = fit;
    this.#kernel = kernel;
    this.#heldOutDensities = new Float64Array(heldOut)
      .map((_, row) => kernel.logDensity(entries.subarray(row * width, (row + 1) * width)))
      .sort();
  }

  /** The share of held-out rows that are no more typical than this one. */
  of(row: Float64Array): number {
    return (
      countBelow(this.#heldOutDensities, nextUp(this.#kernel.logDensity(row))) / this.#heldOutDensities.length
    );
  }

  /** Gives the instance and each plan their typicality, and with a floor above 0 demands that of plans. */
  addOn(floor = 0): AddOn {
    const fields = (row: Float64Array): { typicality: number } => ({ typicality: this.of(row) });
    return { fields, instanceFields: fields, ...(floor > 0 && { demand: this.#atLeast(floor) }) };
  }

  #atLeast(floor: number): Demand {
    const heldOutDensities = this.#heldOutDensities;
    const least =
      heldOutDensities[
        heldOutDensities.findIndex((_, rank) => (rank + 1) / heldOutDensities.length >= floor)
      ];
    return {
      sentence: `The plan must be as typical as ${Number((100 * floor).toPrecision(12))}% of the data`,
      bindsInstance: false,
      steps: densitySteps(this.#fit),
      margin: (row) => this.#kernel.logDensity(row) - least,
      anchors: (instance) => this.#anchors(instance),
    };
  }

  /** The coarse leaves' centres, nearest first. Each sums up many rows, so a plan that uses it gives none away. */
  #anchors(instance: Float64Array): Float64Array[] {
    const { features, spreads, patchRoots, patchNodes } = this.#fit;
    const length = leafCount(patchRoots, patchNodes);
    this.#centres ??= Array.from({ length }, (_, leaf) => this.#kernel.coarseLeafCentre(leaf));
    const measured = this.#centres.map((centre) => {
      let distance = 0;
      for (let f = 0; f < features.length; f++) {
        const gap = Math.abs(centre[f] - instance[f]) || 0;
        distance += features[f].type === "category" ? Math.sign(gap) : gap / spreads[f];
      }
      return { centre, distance };
    });
    return measured.sort((a, b) => a.distance - b.distance).map(({ centre }) => centre);
  }
}
