import { list } from "../../core/errors.ts";
import type { Capability } from "../../engine/capability.ts";
import { perEngine } from "../../engine/engine.ts";
import { lacksModel, type Operation } from "../../engine/operation.ts";
import { type RecourseAnswer, recourseAnswerSchema } from "./answer.ts";
import { isExtension } from "./extension.ts";
import { mostSteps, Planner } from "./planner.ts";
import { type RecourseRequest, recourseRequestSchema } from "./request.ts";
import { createSearchContext } from "./search-context.ts";

export const searchContextOf = perEngine(({ bundle, codec, predictor }) =>
  createSearchContext(bundle, codec, predictor),
);
export const plannerOf = perEngine((engine) => new Planner(searchContextOf(engine)));
const extensionsOf = perEngine(({ capabilities }) => capabilities.filter(isExtension));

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
  work: (engine, request) => ({
    steps: extensionsOf(engine).reduce(
      (sum, { setUpSteps }) => sum + (setUpSteps?.(engine, request) ?? 0),
      mostSteps(request),
    ),
    bytes: 0,
  }),
  revealsRows: ({ bundle }, { search }) => search === "rows" && bundle.rows?.inPlans === false,
  run: (engine, request) =>
    plannerOf(engine).recourse(
      request,
      extensionsOf(engine).flatMap(({ addOn }) => addOn(engine, request) ?? []),
    ),
  meter: (engine) => searchContextOf(engine).kernel.spent,
};

export const recourse = { operations: { recourse: recourseOperation } } satisfies Capability;
