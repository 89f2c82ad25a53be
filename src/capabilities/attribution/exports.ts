export type { AttributeAnswer, FeatureSetAnswer, Reason, ShapAnswer } from "./answer.ts";
export type { AttributeRequest } from "./request.ts";
