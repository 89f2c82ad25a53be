import { ElsewiseError } from "../../core/errors.ts";
import type { Engine } from "../../engine/engine.ts";
import type { Operation } from "../../engine/operation.ts";
import type { AddOn } from "../recourse/demands/demand.ts";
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
import {
  type DistributionRequest,
  distributionRequestSchema,
  type UncertaintyRequest,
  uncertaintyRequestSchema,
} from "./request.ts";

const LACKS_REFITS =
  'This bundle holds no refits of a model. Make one from a table and its label with the method "moment-martingale" or "predictive-clt" of fit.';

export const uncertaintyOperation: Operation<UncertaintyRequest, UncertaintyAnswer> = {
  summary: "Say how sure a fitted regression is of one instance, or along a feature",
  request: uncertaintyRequestSchema,
  answer: uncertaintyAnswerSchema,
  refusal: ({ bundle }) => {
    if (bundle.posterior) return undefined;
    const other = bundle.distribution ? " To ask about the column that it holds, use distribution." : "";
    return LACKS_REFITS + other;
  },
  work: ({ refits, codec }, request) => ({ steps: new Assessor(refits, codec).steps(request), bytes: 0 }),
  run: ({ refits, codec }, request) => new Assessor(refits, codec).uncertainty(request),
};

export const distributionOperation: Operation<DistributionRequest | undefined, DistributionAnswer> = {
  summary: "Estimate a column's mean, spread and quantiles, each with an interval",
  request: distributionRequestSchema,
  answer: distributionAnswerSchema,
  refusal: ({ bundle }) => {
    if (bundle.distribution) return undefined;
    return `This bundle holds no column's distribution. Make one with the method "moment-martingale" of fit, and a column in place of a label.`;
  },
  run: ({ bundle }, request) => {
    if (!bundle.distribution) throw new Error("distribution was run on a bundle without one.");
    return distribution(bundle.distribution, request);
  },
};

/** What a bundle's refits add to a recourse request. */
export function refitShareAddOn(engine: Engine, { minRefitShare }: RecourseRequest): AddOn | undefined {
  const { model, posterior } = engine.bundle;
  if (model && posterior) return refitAddOn(engine.refits, model, minRefitShare);
  if (minRefitShare === undefined) return undefined;
  throw new ElsewiseError("unsupported-operation", "minRefitShare", LACKS_REFITS);
}
