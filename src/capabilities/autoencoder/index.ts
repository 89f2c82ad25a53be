import { ElsewiseError } from "../../core/errors.ts";
import type { Engine } from "../../engine/engine.ts";
import { perEngine } from "../../engine/engine.ts";
import type { Operation } from "../../engine/operation.ts";
import type { AddOn } from "../recourse/demands/demand.ts";
import type { RecourseExtension } from "../recourse/extension.ts";
import type { RecourseRequest } from "../recourse/request.ts";
import { type DecodeAnswer, decodeAnswerSchema, type EncodeAnswer, encodeAnswerSchema } from "./answer.ts";
import { Autoencoder } from "./autoencoder.ts";
import { autoencoderPart, judgesPlans } from "./part.ts";
import {
  type DecodeRequest,
  decodeRequestSchema,
  type EncodeRequest,
  encodeRequestSchema,
} from "./request.ts";
import { decodeWork, encodeWork } from "./work.ts";

export const autoencoderOf = perEngine(
  ({ bundle, kernel }) => new Autoencoder(autoencoderPart.require(bundle), kernel),
);

const hasTypicality = perEngine(({ bundle }) => {
  const fit = autoencoderPart.of(bundle);
  return fit !== undefined && judgesPlans(fit, bundle);
});

export const encodeOperation: Operation<EncodeRequest, EncodeAnswer> = {
  summary: "Turn rows into short codes, and say how typical each is",
  request: encodeRequestSchema,
  answer: encodeAnswerSchema,
  refusal: lacksAutoencoder,
  work: ({ bundle }, request) => encodeWork(autoencoderPart.require(bundle), request),
  run: (engine, request) => autoencoderOf(engine).encode(request),
};

export const decodeOperation: Operation<DecodeRequest, DecodeAnswer> = {
  summary: "Turn codes back into rows",
  request: decodeRequestSchema,
  answer: decodeAnswerSchema,
  refusal: lacksAutoencoder,
  work: ({ bundle }, request) => decodeWork(autoencoderPart.require(bundle), request),
  // Any decoder can give back a row of the table: that is what a faithful one does with that row's code.
  revealsRows: ({ bundle }) => !autoencoderPart.require(bundle).publicDecoding,
  run: (engine, request) => autoencoderOf(engine).decode(request),
};

/** What an autoencoder of the model's own features adds to a recourse request. */
function typicalityAddOn(engine: Engine, { minTypicality }: RecourseRequest): AddOn | undefined {
  if (hasTypicality(engine)) return autoencoderOf(engine).typicality.addOn(minTypicality);
  if (minTypicality === undefined) return undefined;
  const message = `This bundle holds no autoencoder of its model's features. Fit one onto it, with the method "forest-autoencoder".`;
  throw new ElsewiseError("unsupported-operation", "minTypicality", message);
}

function lacksAutoencoder({ bundle }: Engine): string | undefined {
  if (autoencoderPart.of(bundle)) return undefined;
  return 'This bundle holds no autoencoder. Make one from a table with the method "forest-autoencoder" of fit.';
}

export const autoencoder = {
  parts: [autoencoderPart],
  operations: { encode: encodeOperation, decode: decodeOperation },
  addOn: typicalityAddOn,
} satisfies RecourseExtension;
