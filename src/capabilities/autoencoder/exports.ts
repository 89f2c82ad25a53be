export type { DecodeAnswer, EncodeAnswer } from "./answer.ts";
export type { DecodeRequest, EncodeRequest } from "./request.ts";
