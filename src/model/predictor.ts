import { ElsewiseError } from "../core/errors.ts";
import type { ModelKernel } from "../kernel/model-kernel.ts";
import { type Prediction, toPrediction } from "./prediction.ts";

/** A model's predictions, with the classes' names. */
export class Predictor {
  readonly kernel: ModelKernel;
  readonly classes?: readonly string[];

  constructor(kernel: ModelKernel, classes?: readonly string[]) {
    this.kernel = kernel;
    this.classes = classes;
  }

  /** The row that `predict` reads. */
  get row(): Float64Array {
    return this.kernel.row.view;
  }

  predict(): Prediction {
    this.kernel.predict();
    return this.ofInstance();
  }

  /** The latest prediction, where it was for a request's instance, whose numbers may be more than the model can add. */
  ofInstance(): Prediction {
    const prediction = this.latest();
    if (prediction.scores.every(Number.isFinite) && Number.isFinite(prediction.value ?? 0)) return prediction;
    const message =
      "The instance's numbers are too large for the model, whose score overflows. Check their units.";
    throw new ElsewiseError("invalid-request", "instance", message);
  }

  /** The prediction that the kernel made last, here or in a search. */
  latest(): Prediction {
    const top = this.kernel.topClass();
    return toPrediction(this.classes, top, this.kernel.outputs.toArray(), this.kernel.scores.toArray());
  }
}
