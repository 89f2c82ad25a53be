export type { OutcomeAnswer, TreatmentAnswer } from "./answer.ts";
export type { OutcomeRequest, TreatmentRequest } from "./request.ts";
