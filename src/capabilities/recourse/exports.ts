export type { Change, Counterfactual, Obstacle, RecourseAnswer, ValidRange } from "./answer.ts";
export type { Cost, RecourseRequest, Target } from "./request.ts";
export type { Robustness } from "./robustness.ts";
