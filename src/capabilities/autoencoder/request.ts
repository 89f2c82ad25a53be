import * as z from "zod";
import { MAX_NEIGHBOURS } from "../../../assembly/autoencoder/abi.ts";
import { LARGEST_AMOUNT } from "../../../assembly/core/abi.ts";
import { fields } from "../../core/validate.ts";
import { instanceSchema } from "../../table/row-codec.ts";

export const NEIGHBOURS = 20;

export const encodeRequestSchema = fields({
  rows: z.array(instanceSchema).describe("Instances of the autoencoder's features"),
});

export const decodeRequestSchema = fields({
  codes: z
    .array(z.array(z.number().min(-LARGEST_AMOUNT).max(LARGEST_AMOUNT)))
    .describe("Each has a number for each dimension"),
  decoder: z
    .enum(["neighbours", "relabelling", "lasso"])
    .optional()
    .describe("neighbours by default, which is the most faithful"),
  neighbours: z
    .int()
    .min(1)
    .max(MAX_NEIGHBOURS)
    .optional()
    .describe(`How many rows that decoder blends; ${NEIGHBOURS} by default`),
});

export type EncodeRequest = z.infer<typeof encodeRequestSchema>;
export type DecodeRequest = z.infer<typeof decodeRequestSchema>;
