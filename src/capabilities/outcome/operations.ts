import type { Engine } from "../../engine/engine.ts";
import type { Operation } from "../../engine/operation.ts";
import {
  type OutcomeAnswer,
  outcomeAnswerSchema,
  type TreatmentAnswer,
  treatmentAnswerSchema,
} from "./answer.ts";
import {
  type OutcomeRequest,
  outcomeRequestSchema,
  type TreatmentRequest,
  treatmentRequestSchema,
} from "./request.ts";

export const outcomeOperation: Operation<OutcomeRequest, OutcomeAnswer> = {
  summary: "Estimate what one person's outcome would have been under other treatments",
  request: outcomeRequestSchema,
  answer: outcomeAnswerSchema,
  refusal: lacksFit,
  run: (engine, request) => engine.counterfactuals.outcome(request),
};

export const treatmentOperation: Operation<TreatmentRequest, TreatmentAnswer> = {
  summary: "Find the nearest treatment that would have brought one person's outcome into a range",
  request: treatmentRequestSchema,
  answer: treatmentAnswerSchema,
  refusal: lacksFit,
  run: (engine, request) => engine.counterfactuals.treatment(request),
};

function lacksFit({ bundle }: Engine): string | undefined {
  if (bundle.outcome) return undefined;
  return 'This bundle holds no fit of an outcome to a treatment. Make one from a table with the method "quantile" of fit.';
}
