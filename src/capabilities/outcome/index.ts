import type { Capability } from "../../engine/capability.ts";
import type { Engine } from "../../engine/engine.ts";
import { perEngine } from "../../engine/engine.ts";
import type { Operation } from "../../engine/operation.ts";
import {
  type OutcomeAnswer,
  outcomeAnswerSchema,
  type TreatmentAnswer,
  treatmentAnswerSchema,
} from "./answer.ts";
import { Counterfactuals } from "./counterfactuals.ts";
import { outcomePart } from "./part.ts";
import {
  type OutcomeRequest,
  outcomeRequestSchema,
  type TreatmentRequest,
  treatmentRequestSchema,
} from "./request.ts";

const counterfactualsOf = perEngine(
  ({ bundle, kernel }) => new Counterfactuals(outcomePart.require(bundle), kernel),
);

export const outcomeOperation: Operation<OutcomeRequest, OutcomeAnswer> = {
  summary: "Estimate what one person's outcome would have been under other treatments",
  request: outcomeRequestSchema,
  answer: outcomeAnswerSchema,
  refusal: lacksFit,
  run: (engine, request) => counterfactualsOf(engine).outcome(request),
};

export const treatmentOperation: Operation<TreatmentRequest, TreatmentAnswer> = {
  summary: "Find the nearest treatment that would have brought one person's outcome into a range",
  request: treatmentRequestSchema,
  answer: treatmentAnswerSchema,
  refusal: lacksFit,
  run: (engine, request) => counterfactualsOf(engine).treatment(request),
};

function lacksFit({ bundle }: Engine): string | undefined {
  if (outcomePart.of(bundle)) return undefined;
  return 'This bundle holds no fit of an outcome to a treatment. Make one from a table with the method "quantile" of fit.';
}

export const outcome = {
  parts: [outcomePart],
  operations: { outcome: outcomeOperation, treatment: treatmentOperation },
} satisfies Capability;
