export type { DistributionAnswer, UncertaintyAnswer } from "./answer.ts";
export type { DistributionRequest, UncertaintyRequest } from "./request.ts";
