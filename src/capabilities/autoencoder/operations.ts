import { ElsewiseError } from "../../core/errors.ts";
import type { Engine } from "../../engine/engine.ts";
import type { Operation } from "../../engine/operation.ts";
import type { AddOn } from "../recourse/demands/demand.ts";
import type { RecourseRequest } from "../recourse/request.ts";
import { type DecodeAnswer, decodeAnswerSchema, type EncodeAnswer, encodeAnswerSchema } from "./answer.ts";
import {
  type DecodeRequest,
  decodeRequestSchema,
  type EncodeRequest,
  encodeRequestSchema,
} from "./request.ts";
import { decodeWork, encodeWork } from "./work.ts";

export const encodeOperation: Operation<EncodeRequest, EncodeAnswer> = {
  summary: "Turn rows into short codes, and say how typical each is",
  request: encodeRequestSchema,
  answer: encodeAnswerSchema,
  refusal: lacksAutoencoder,
  work: ({ autoencoder }, request) => encodeWork(autoencoder.fit, request),
  run: ({ autoencoder }, request) => autoencoder.encode(request),
};

export const decodeOperation: Operation<DecodeRequest, DecodeAnswer> = {
  summary: "Turn codes back into rows",
  request: decodeRequestSchema,
  answer: decodeAnswerSchema,
  refusal: lacksAutoencoder,
  work: ({ autoencoder }, request) => decodeWork(autoencoder.fit, request),
  // Any decoder can give back a row of the table: that is what a faithful one does with that row's code.
  revealsRows: ({ autoencoder }) => !autoencoder.fit.publicDecoding,
  run: ({ autoencoder }, request) => autoencoder.decode(request),
};

/** What an autoencoder of the model's own features adds to a recourse request. */
export function typicalityAddOn(engine: Engine, { minTypicality }: RecourseRequest): AddOn | undefined {
  if (engine.judgesPlans) return engine.autoencoder.typicality.addOn(minTypicality);
  if (minTypicality === undefined) return undefined;
  const message = `This bundle holds no autoencoder of its model's features. Fit one onto it, with the method "forest-autoencoder".`;
  throw new ElsewiseError("unsupported-operation", "minTypicality", message);
}

function lacksAutoencoder({ bundle }: Engine): string | undefined {
  if (bundle.autoencoder) return undefined;
  return 'This bundle holds no autoencoder. Make one from a table with the method "forest-autoencoder" of fit.';
}
