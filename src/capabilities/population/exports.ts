export type { PopulationAnswer, RowPlan } from "./answer.ts";
export type { PopulationRequest, PopulationTarget } from "./request.ts";
