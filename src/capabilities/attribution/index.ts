import type { Capability } from "../../engine/capability.ts";
import { perEngine } from "../../engine/engine.ts";
import { lacksModel, type Operation } from "../../engine/operation.ts";
import { type AttributeAnswer, attributeAnswerSchema } from "./answer.ts";
import { Attributor } from "./attributor.ts";
import { type AttributeRequest, attributeRequestSchema } from "./request.ts";

const attributorOf = perEngine(({ bundle, codec, predictor }) => new Attributor(bundle, codec, predictor));

export const attributeOperation: Operation<AttributeRequest, AttributeAnswer> = {
  summary: "Say which features led the model to its decision",
  request: attributeRequestSchema,
  answer: attributeAnswerSchema,
  refusal: lacksModel,
  work: (engine, request) => attributorOf(engine).work(request),
  revealsRows: (engine, request) => attributorOf(engine).revealsRows(request),
  run: (engine, request) => attributorOf(engine).attribute(request),
};

export const attribution = { operations: { attribute: attributeOperation } } satisfies Capability;
