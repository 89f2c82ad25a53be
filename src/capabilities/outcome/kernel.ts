import type { Kernel, SharedArray } from "../../kernel/kernel.ts";
import type { Ptr } from "../../kernel/pointers.ts";
import type { Misfit } from "./misfit.ts";
import { type Shape, uploadPerceptron, weightCount } from "./perceptron.ts";

/** How many times a fit is made, each without one part of the rows. */
export const REFITS = 5;

export interface OutcomeNetworks {
  /** What a refit is made of: the quantile network, and for the bi-level estimator the ranker. */
  shapes: Shape[];
  /** Each refit's networks in turn. */
  weights: Float64Array;
  /** From the covariates to the logit of each arm, or of each band of doses. */
  propensityShape: Shape;
  propensityWeights: Float64Array;
}

/** A quantile fit inside a kernel. Write the inputs and rank an outcome; then ask how other treatments shift it. */
export class OutcomeKernel {
  /** The covariates, then any dose. The kernel may use one more place for itself. */
  readonly inputs: SharedArray<"f64">;
  readonly #call: Kernel["call"];
  readonly #refitsPtr: Ptr<"i32">;
  readonly #propensityPtr: Ptr<"Perceptron">;
  readonly #byRefit: SharedArray<"f64">;
  readonly #logits: SharedArray<"f64">;

  constructor(kernel: Kernel, { shapes, weights, propensityShape, propensityWeights }: OutcomeNetworks) {
    let at = 0;
    const refitPtrs = Array.from({ length: REFITS }, () => {
      const [quantilesPtr, rankerPtr] = shapes.map((shape) => {
        const own = weights.subarray(at);
        at += weightCount(shape);
        return uploadPerceptron(kernel, shape, own);
      });
      return kernel.call.createRefit(quantilesPtr, rankerPtr ?? 0);
    });
    this.#call = kernel.call;
    this.#refitsPtr = kernel.copyIntegers(refitPtrs);
    this.#propensityPtr = uploadPerceptron(kernel, propensityShape, propensityWeights);
    this.inputs = kernel.allocate("f64", shapes[0].inputs);
    this.#byRefit = kernel.allocate("f64", REFITS);
    this.#logits = kernel.allocate("f64", propensityShape.outputs);
  }

  /** Each refit's normal score for an outcome. The next call of any method reuses the array. */
  rank(arm: number, outcome: number): Float64Array {
    this.#call.rankOutcome(this.#refitsPtr, REFITS, this.inputs.ptr, arm, outcome, this.#byRefit.ptr);
    return this.#byRefit.view;
  }

  /** How far each refit moves the outcome last ranked. */
  shiftToArm(arm: number): Float64Array {
    this.#call.shiftToArm(this.#refitsPtr, REFITS, arm, this.#byRefit.ptr);
    return this.#byRefit.view;
  }

  /** The same, for the dose that is now among the inputs. */
  shiftToDose(): Float64Array {
    this.#call.shiftToDose(this.#refitsPtr, REFITS, this.inputs.ptr, this.#byRefit.ptr);
    return this.#byRefit.view;
  }

  /** How fast the outcome rises with the score, under the treatment last shifted to. */
  slope(arm: number): number {
    return this.#call.meanSlope(this.#refitsPtr, REFITS, this.inputs.ptr, arm);
  }

  propensityLogits(): Float64Array {
    this.#call.runPerceptron(this.#propensityPtr, this.inputs.ptr, 0, this.#logits.ptr);
    return this.#logits.view;
  }
}

/** A network's last layer. Each call of `run` reuses the array that it gives. */
export class LayerKernel {
  protected readonly call: Kernel["call"];
  protected readonly units: SharedArray<"f64">;
  readonly #layerPtr: Ptr<"Perceptron">;
  readonly #inputs: SharedArray<"f64">;

  constructor(kernel: Kernel, shape: Shape, weights: Float64Array) {
    this.call = kernel.call;
    this.units = kernel.allocate("f64", shape.width);
    this.#layerPtr = uploadPerceptron(kernel, shape, weights);
    this.#inputs = kernel.allocate("f64", shape.inputs);
  }

  /** Inputs past the network's own are passed over. */
  run(inputs: ArrayLike<number>): Float64Array {
    const own = this.#inputs.view;
    for (let i = 0; i < own.length; i++) own[i] = inputs[i];
    this.call.runLayers(this.#layerPtr, this.#inputs.ptr, this.units.ptr);
    return this.units.view;
  }
}

export class MisfitKernel extends LayerKernel {
  readonly #regressionsPtr: Ptr<"Perceptron">;
  readonly #outputs: SharedArray<"f64">;

  constructor(kernel: Kernel, [layer, regressions]: readonly Shape[], misfit: Misfit) {
    super(kernel, layer, misfit.layer);
    this.#regressionsPtr = uploadPerceptron(kernel, regressions, misfit.regressions);
    this.#outputs = kernel.allocate("f64", regressions.outputs);
  }

  /** An arm's regression at some inputs, in an array that the next call reuses. */
  regress(inputs: Float64Array, arm: number): Float64Array {
    this.run(inputs);
    this.call.runPerceptron(this.#regressionsPtr, this.units.ptr, arm, this.#outputs.ptr);
    return this.#outputs.view;
  }
}
