import { SearchPart } from "../../../assembly/population/abi.ts";
import type { Capability } from "../../engine/capability.ts";
import { perEngine } from "../../engine/engine.ts";
import type { Operation } from "../../engine/operation.ts";
import { recourseOperation, searchContextOf } from "../recourse/index.ts";
import { type PopulationAnswer, populationAnswerSchema } from "./answer.ts";
import { PopulationPlanner } from "./planner.ts";
import { type PopulationRequest, populationRequestSchema } from "./request.ts";

export const populationPlannerOf = perEngine((engine) => new PopulationPlanner(searchContextOf(engine)));

export const populationOperation: Operation<PopulationRequest, PopulationAnswer> = {
  summary: "Find the least change across many rows that moves their outputs to a target",
  request: populationRequestSchema,
  answer: populationAnswerSchema,
  refusal: recourseOperation.refusal,
  work: (engine, request) => populationPlannerOf(engine).budget(request),
  run: (engine, request, onProgress) =>
    populationPlannerOf(engine).population(request, SearchPart.All, onProgress),
};

export const population = { operations: { population: populationOperation } } satisfies Capability;
