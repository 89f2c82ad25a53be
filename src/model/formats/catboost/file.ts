// The parts of CatBoost's model that predictions and attributions depend on, in the file's own names.
import * as z from "zod";
import { ElsewiseError } from "../../../core/errors.ts";
import { validate } from "../../../core/validate.ts";
import { invalid } from "../refusals.ts";

export const SAVE_CATBOOST = 'model.save_model("model.cbm")';

const index = z.int().min(0);
const single = z.number().transform(Math.fround);

/** CatBoost writes an empty list as null. */
function listOf<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z
    .array(item)
    .nullish()
    .transform((items) => items ?? []);
}

/** These are most of a file, so entries are checked as they are read, not copied here. */
const longList = z.custom<readonly unknown[]>(Array.isArray, { error: "must be a list." });

const position = { feature_index: index, flat_feature_index: index, feature_id: z.string().default("") };
const border = { float_feature_index: index, border: single };
const oneHot = { cat_feature_index: index, value: z.int32() };

const elementSchema = z.discriminatedUnion("combination_element", [
  z.object({ combination_element: z.literal("cat_feature_value"), cat_feature_index: index }),
  z.object({ combination_element: z.literal("float_feature"), ...border }),
  z.object({ combination_element: z.literal("cat_feature_exact_value"), ...oneHot }),
]);

const splitSchema = z.discriminatedUnion("split_type", [
  z.object({ split_type: z.literal("FloatFeature"), ...border }),
  z.object({ split_type: z.literal("OneHotFeature"), ...oneHot }),
  z.object({ split_type: z.literal("OnlineCtr"), split_index: index, border: single }),
]);

/** A target statistic, which CatBoost calls a CTR. */
const statisticSchema = z.object({
  identifier: z.string(),
  elements: z.array(elementSchema).min(1),
  ctr_type: z.string(),
  target_border_idx: index,
  prior_numerator: single,
  prior_denomerator: single,
  shift: single,
  scale: single,
  borders: listOf(single),
});

const tableSchema = z.object({
  hash_map: longList,
  hash_stride: z.int().min(2),
  counter_denominator: z.number(),
});

const featuresSchema = z.object({
  float_features: listOf(
    z.object({
      ...position,
      borders: listOf(z.number()),
      has_nans: z.boolean(),
      nan_value_treatment: z.enum(["AsIs", "AsFalse", "AsTrue"]),
    }),
  ),
  categorical_features: listOf(z.object({ ...position, values: listOf(z.int32()) })),
  ctrs: listOf(statisticSchema),
  cat_features_hash: listOf(z.object({ value: z.string() })),
});

const classesSchema = z.object({
  class_names: listOf(z.union([z.string(), z.number(), z.boolean()])),
  class_to_label: listOf(z.number()),
});

const lossSchema = z.object({ type: z.string() });

const infoSchema = z.object({
  catboost_version_info: z.string().default(""),
  params: z.object({ loss_function: lossSchema.optional() }).optional(),
  /** A sum of models has this, as JSON within a text, in place of `params`. */
  loss_function: z.string().optional(),
  class_params: classesSchema.optional(),
  multiclass_params: classesSchema.optional(),
  binclass_probability_threshold: z.string().optional(),
});

const fileSchema = z.object({
  model_info: infoSchema.nullish().transform((info) => info ?? { catboost_version_info: "" }),
  features_info: featuresSchema,
  ctr_data: z.record(z.string(), tableSchema).nullish(),
  oblivious_trees: listOf(
    z.object({ splits: listOf(splitSchema), leaf_values: longList, leaf_weights: listOf(z.unknown()) }),
  ),
  trees: listOf(z.unknown()),
  /** Older files have one bias for all the scores, or neither. */
  scale_and_bias: z.tuple([z.number(), z.union([z.number(), listOf(z.number())])]).default([1, []]),
});

export type File = z.infer<typeof fileSchema>;
export type Info = z.infer<typeof infoSchema>;
export type Features = z.infer<typeof featuresSchema>;
export type Element = z.infer<typeof elementSchema>;
export type Split = z.infer<typeof splitSchema>;
export type Statistic = z.infer<typeof statisticSchema>;
export type Table = z.infer<typeof tableSchema>;

export function parseFile(document: unknown): File {
  return parse(fileSchema, document, "the file");
}

export function parseSplit(split: unknown): Split {
  return parse(splitSchema, split, "a node's split");
}

/** The error for a file that CatBoost cannot have written. `fault` has no full stop. */
export function damaged(fault: string): ElsewiseError {
  return invalid(`The CatBoost model is damaged: ${fault}. Save it again with ${SAVE_CATBOOST}.`);
}

/** The entries of a list that must all be finite numbers. */
export function numbersIn(values: readonly unknown[], what: string): number[] {
  if (values.every(Number.isFinite)) return values as number[];
  throw damaged(`${what} is not a finite number`);
}

function parse<Output>(schema: z.ZodType<Output>, input: unknown, subject: string): Output {
  try {
    return validate(schema, input, "invalid-model", subject);
  } catch (error) {
    throw error instanceof ElsewiseError ? damaged(error.message.slice(0, -1)) : error;
  }
}
