import { Tactic } from "../../../assembly/population/abi.ts";
import type { Operation } from "../../engine/operation.ts";
import { recourseOperation } from "../recourse/operations.ts";
import { type PopulationAnswer, populationAnswerSchema } from "./answer.ts";
import { type PopulationRequest, populationRequestSchema } from "./request.ts";

export const populationOperation: Operation<PopulationRequest, PopulationAnswer> = {
  summary: "Find the least change across many rows that moves their outputs to a target",
  request: populationRequestSchema,
  answer: populationAnswerSchema,
  refusal: recourseOperation.refusal,
  work: (engine, request) => engine.populationPlanner.budget(request),
  run: (engine, request, onProgress) => engine.populationPlanner.population(request, Tactic.All, onProgress),
};
