import { type AttributeAnswer, attributeAnswerSchema } from "../attribution/answer.ts";
import { type AttributeRequest, attributeRequestSchema } from "../attribution/request.ts";
import { lacksModel, type Operation } from "./operation.ts";

export const attributeOperation: Operation<AttributeRequest, AttributeAnswer> = {
  summary: "Say which features led the model to its decision",
  request: attributeRequestSchema,
  answer: attributeAnswerSchema,
  refusal: lacksModel,
  work: (engine, request) => engine.attributor.work(request),
  revealsRows: (engine, request) => engine.attributor.revealsRows(request),
  run: (engine, request) => engine.attributor.attribute(request),
};
