import type * as z from "zod";
import { fields } from "../../core/validate.ts";
import type { Capability } from "../../engine/capability.ts";
import { lacksModel, type Operation } from "../../engine/operation.ts";
import { type Prediction, predictionSchema } from "../../model/prediction.ts";
import { instanceSchema } from "../../table/row-codec.ts";

const request = fields({ instance: instanceSchema });

export type PredictRequest = z.infer<typeof request>;

export const predictOperation: Operation<PredictRequest, Prediction> = {
  summary: "Score one instance, exactly as the training library would",
  request,
  answer: predictionSchema,
  refusal: lacksModel,
  run: ({ codec, predictor }, { instance }) => {
    codec.encode(codec.order(instance, "instance"), predictor.row, "instance");
    return predictor.predict();
  },
};

export const prediction = { operations: { predict: predictOperation } } satisfies Capability;
