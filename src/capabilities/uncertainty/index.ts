import { ElsewiseError } from "../../core/errors.ts";
import type { Engine } from "../../engine/engine.ts";
import { perEngine } from "../../engine/engine.ts";
import type { Operation } from "../../engine/operation.ts";
import type { AddOn } from "../recourse/demands/demand.ts";
import type { RecourseExtension } from "../recourse/extension.ts";
import type { RecourseRequest } from "../recourse/request.ts";
import { refitAddOn } from "./add-on.ts";
import {
  type DistributionAnswer,
  distributionAnswerSchema,
  type UncertaintyAnswer,
  uncertaintyAnswerSchema,
} from "./answer.ts";
import { Assessor } from "./assessor.ts";
import { distribution } from "./distribution.ts";
import { distributionPart } from "./distribution-part.ts";
import { Refits } from "./refits.ts";
import { refitsPart } from "./refits-part.ts";
import {
  type DistributionRequest,
  distributionRequestSchema,
  type UncertaintyRequest,
  uncertaintyRequestSchema,
} from "./request.ts";

const LACKS_REFITS =
  'This bundle holds no refits of a model. Make one from a table and its label with the method "moment-martingale" or "predictive-clt" of fit.';

export const refitsOf = perEngine(
  ({ bundle, predictor }) => new Refits(refitsPart.require(bundle), bundle.features, predictor),
);

export const uncertaintyOperation: Operation<UncertaintyRequest, UncertaintyAnswer> = {
  summary: "Say how sure a fitted regression is of one instance, or along a feature",
  request: uncertaintyRequestSchema,
  answer: uncertaintyAnswerSchema,
  refusal: ({ bundle }) => {
    if (refitsPart.of(bundle)) return undefined;
    const other = distributionPart.of(bundle)
      ? " To ask about the column that it holds, use distribution."
      : "";
    return LACKS_REFITS + other;
  },
  work: (engine, request) => ({
    steps: new Assessor(refitsOf(engine), engine.codec).steps(request),
    bytes: 0,
  }),
  run: (engine, request) => new Assessor(refitsOf(engine), engine.codec).uncertainty(request),
};

export const distributionOperation: Operation<DistributionRequest | undefined, DistributionAnswer> = {
  summary: "Estimate a column's mean, spread and quantiles, each with an interval",
  request: distributionRequestSchema,
  answer: distributionAnswerSchema,
  refusal: ({ bundle }) => {
    if (distributionPart.of(bundle)) return undefined;
    return `This bundle holds no column's distribution. Make one with the method "moment-martingale" of fit, and a column in place of a label.`;
  },
  run: ({ bundle }, request) => distribution(distributionPart.require(bundle), request),
};

/** What a bundle's refits add to a recourse request. */
function refitShareAddOn(engine: Engine, { minRefitShare }: RecourseRequest): AddOn | undefined {
  const { bundle } = engine;
  if (bundle.model && refitsPart.of(bundle)) return refitAddOn(refitsOf(engine), bundle.model, minRefitShare);
  if (minRefitShare === undefined) return undefined;
  throw new ElsewiseError("unsupported-operation", "minRefitShare", LACKS_REFITS);
}

export const uncertainty = {
  parts: [refitsPart, distributionPart],
  operations: { uncertainty: uncertaintyOperation, distribution: distributionOperation },
  addOn: refitShareAddOn,
} satisfies RecourseExtension;
