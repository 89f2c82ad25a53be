import * as z from "zod";
import { namedInstanceSchema } from "../../table/row-codec.ts";

export const encodeAnswerSchema = z.object({
  codes: z.array(z.array(z.number())).describe("One for each row"),
  typicality: z
    .array(z.number())
    .describe("For each row, the share of held-out rows that are no more typical"),
});

export const decodeAnswerSchema = z.object({
  rows: z.array(namedInstanceSchema).describe("One for each code"),
});

export type EncodeAnswer = z.infer<typeof encodeAnswerSchema>;
export type DecodeAnswer = z.infer<typeof decodeAnswerSchema>;
