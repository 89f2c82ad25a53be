import { list } from "../../core/errors.ts";
import type { Engine } from "../../engine/engine.ts";
import { lacksModel, type Operation } from "../../engine/operation.ts";
import { typicalityAddOn } from "../autoencoder/operations.ts";
import { factoringSteps } from "../robust/certifier.ts";
import { refitShareAddOn } from "../uncertainty/operations.ts";
import { type RecourseAnswer, recourseAnswerSchema } from "./answer.ts";
import type { AddOn } from "./demands/demand.ts";
import { mostSteps } from "./planner.ts";
import { type RecourseRequest, recourseRequestSchema } from "./request.ts";

/** What each other capability adds to a request, if anything. */
const ADD_ONS: ((engine: Engine, request: RecourseRequest) => AddOn | undefined)[] = [
  (engine, { robustness, target }) => robustness && engine.certifier.addOn(robustness, target),
  refitShareAddOn,
  typicalityAddOn,
];

export const recourseOperation: Operation<RecourseRequest, RecourseAnswer> = {
  summary: "Find the least change that makes the model meet a target",
  request: recourseRequestSchema,
  answer: recourseAnswerSchema,
  refusal: (engine) => {
    const { features, constraints } = engine.bundle;
    const unscaled = features
      .filter((feature) => feature.type !== "category" && feature.scale === undefined)
      .filter(({ name }) => !constraints[name]?.fixed)
      .map(({ name }) => name);
    if (unscaled.length === 0) return lacksModel(engine);
    return `Recourse prices a change by its feature's scale, and there is none for ${list(unscaled)}. Pack the model with data, or with a scale for each in features.`;
  },
  work: ({ bundle }, request) => ({
    steps: mostSteps(request) + (request.robustness ? factoringSteps(bundle) : 0),
    bytes: 0,
  }),
  revealsRows: ({ bundle }, { search }) => search === "rows" && bundle.rows?.inPlans === false,
  run: (engine, request) =>
    engine.planner.recourse(
      request,
      ADD_ONS.flatMap((addOnOf) => addOnOf(engine, request) ?? []),
    ),
  meter: (engine) => engine.context.kernel.spent,
};
