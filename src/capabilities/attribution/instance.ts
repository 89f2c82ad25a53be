import { ElsewiseError } from "../../core/errors.ts";
import type { Prediction } from "../../model/prediction.ts";
import type { Predictor } from "../../model/predictor.ts";
import type { RowCodec, Value } from "../../table/row-codec.ts";
import type { AttributeRequest } from "./request.ts";

/** What is to be explained. The instance is also the model's row, and its latest prediction. */
export interface ExplainedInstance {
  /** The instance's own, in the order of the features. */
  values: readonly Value[];
  prediction: Prediction;
  baseline?: Float64Array;
}

export function readInstance(
  request: AttributeRequest,
  codec: RowCodec,
  predictor: Predictor,
): ExplainedInstance {
  const baseline = request.baseline && new Float64Array(codec.features.length);
  if (request.baseline && baseline)
    codec.encode(codec.order(request.baseline, "baseline"), baseline, "baseline");
  const values = codec.order(request.instance, "instance");
  codec.encode(values, predictor.row, "instance");
  return { values, prediction: predictor.predict(), baseline };
}

/** The error for an explanation that is not finite, though the prediction was. */
export function overflow({ baseline }: ExplainedInstance): ElsewiseError {
  const field = baseline ? "baseline" : "instance";
  const message = `The ${field}'s numbers are too large for the model, whose score overflows. Check their units.`;
  return new ElsewiseError("invalid-request", field, message);
}
