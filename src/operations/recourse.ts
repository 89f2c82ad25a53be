import type { Engine } from "../engine.ts";
import { list } from "../errors.ts";
import { type RecourseAnswer, recourseAnswerSchema } from "../recourse/answer.ts";
import type { Rider } from "../recourse/demands/demand.ts";
import { mostSteps } from "../recourse/planner.ts";
import { type RecourseRequest, recourseRequestSchema } from "../recourse/request.ts";
import { factoringSteps } from "../robustness/certifier.ts";
import { typicalityRider } from "./autoencoder.ts";
import { lacksModel, type Operation } from "./operation.ts";
import { refitShareRider } from "./uncertainty.ts";

/** What each other capability adds to a request, if anything. */
const RIDERS: ((engine: Engine, request: RecourseRequest) => Rider | undefined)[] = [
  (engine, { robustness, target }) => robustness && engine.certifier.rider(robustness, target),
  refitShareRider,
  typicalityRider,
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
      RIDERS.flatMap((riderOf) => riderOf(engine, request) ?? []),
    ),
  meter: (engine) => engine.workbench.kernel.spent,
};
