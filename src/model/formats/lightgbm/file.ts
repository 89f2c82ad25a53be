// What LightGBM's text and JSON files have in common.
import * as z from "zod";
import { ElsewiseError } from "../../../core/errors.ts";
import { validate } from "../../../core/validate.ts";
import type { SourceNode } from "../../source.ts";
import { invalid, tooNew } from "../refusals.ts";

export const SAVE_LIGHTGBM = 'getattr(model, "booster_", model).save_model("model.txt")';

const NEWEST_VERSION = 4;

/** What training saw of a column: the range of a number, or the codes of a category, where it could split on them. */
export type ColumnInfo = { kind: "number"; min: number; max: number } | { kind: "category"; codes: number[] };

export interface LightgbmFile {
  version: number;
  /** A name and then its options, as in `binary sigmoid:1`. A custom objective is not saved. */
  objective?: string;
  treesPerRound: number;
  /** Whether it is a random forest. */
  averaged: boolean;
  names: string[];
  infos: (ColumnInfo | undefined)[];
  /** The categories of each of pandas's category columns, which are not named. */
  pandasCategories: PandasCategories;
  trees: SourceNode[];
}

export const pandasSchema = z.array(z.array(z.union([z.string(), z.number(), z.boolean()]))).nullish();
export type PandasCategories = z.infer<typeof pandasSchema>;

/** The format's version follows the major release. The first files of version 2 do not state it. */
export function parseVersion(text = "v2"): number {
  if (!/^v\d{1,4}$/.test(text)) throw damaged("its version is not a number");
  const version = Number(text.slice(1));
  if (version > NEWEST_VERSION) throw tooNew(`LightGBM ${version}`, `LightGBM ${NEWEST_VERSION}`);
  return version;
}

/** The error for a file that LightGBM cannot have written. `fault` has no full stop. */
export function damaged(fault: string): ElsewiseError {
  return invalid(`The LightGBM model is damaged: ${fault}. Save it again with ${SAVE_LIGHTGBM}.`);
}

export function parse<Output>(schema: z.ZodType<Output>, input: unknown, subject: string): Output {
  try {
    return validate(schema, input, "invalid-model", subject);
  } catch (error) {
    throw error instanceof ElsewiseError ? damaged(`in ${subject}, ${error.message.slice(0, -1)}`) : error;
  }
}
