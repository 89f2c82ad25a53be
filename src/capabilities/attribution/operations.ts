import { lacksModel, type Operation } from "../../engine/operation.ts";
import { type AttributeAnswer, attributeAnswerSchema } from "./answer.ts";
import { type AttributeRequest, attributeRequestSchema } from "./request.ts";

export const attributeOperation: Operation<AttributeRequest, AttributeAnswer> = {
  summary: "Say which features led the model to its decision",
  request: attributeRequestSchema,
  answer: attributeAnswerSchema,
  refusal: lacksModel,
  work: (engine, request) => engine.attributor.work(request),
  revealsRows: (engine, request) => engine.attributor.revealsRows(request),
  run: (engine, request) => engine.attributor.attribute(request),
};
