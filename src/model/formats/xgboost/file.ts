// The parts of XGBoost's saved model that predictions and attributions depend on, in the file's own names.
import * as z from "zod";
import { ElsewiseError } from "../../../core/errors.ts";
import { validate } from "../../../core/validate.ts";
import { invalid } from "../refusals.ts";

export const SAVE_XGBOOST = 'model.save_model("model.json")';

/** XGBoost writes its parameters as text. */
const count = z.string().regex(/^\d+$/, "a whole number as text").transform(Number);

/** A value for each node. These are most of a file, so entries are checked as a tree is walked, not copied here. */
const column = z.custom<readonly unknown[]>(Array.isArray, { error: "must be a list." });

const treeSchema = z.object({
  tree_param: z.object({ size_leaf_vector: count.default(1) }),
  left_children: column,
  right_children: column,
  split_indices: column,
  split_conditions: column,
  default_left: column,
  split_type: column.optional(),
  categories: column.default([]),
  categories_nodes: column.default([]),
  categories_segments: column.default([]),
  categories_sizes: column.default([]),
  base_weights: column.default([]),
  leaf_weights: column.optional(),
  sum_hessian: column.default([]),
});

/** One input's category names: whole numbers, or with `offsets` the bytes of their text, end to end. */
const encodingSchema = z.object({ offsets: z.array(z.int().min(0)).optional(), values: z.array(z.number()) });

const forestSchema = z.object({
  gbtree_model_param: z.object({ num_trees: count, num_parallel_tree: count.optional() }),
  trees: z.array(treeSchema),
  tree_info: z.array(z.int().min(0)),
  iteration_indptr: z.array(z.int().min(0)).optional(),
  cats: z.object({ enc: z.array(encodingSchema) }).optional(),
  weight_drop: z.array(z.number()).optional(),
});

const learnerSchema = z.object({
  attributes: z
    .object({
      best_iteration: count.optional(),
      best_ntree_limit: count.optional(),
      scikit_learn: z.string().optional(),
    })
    .default({}),
  feature_names: z.array(z.string()).default([]),
  feature_types: z.array(z.string()).default([]),
  learner_model_param: z.object({
    base_score: z.string(),
    num_feature: count,
    num_class: count,
    num_target: count.default(1),
  }),
  objective: z.object({ name: z.string() }),
  gradient_booster: z.object({
    name: z.string(),
    model: z.unknown().optional(),
    gbtree: z.object({ model: z.unknown() }).optional(),
    weight_drop: z.array(z.number()).optional(),
  }),
});

const versionSchema = z.tuple([z.int(), z.int(), z.int()]);

export type Version = z.infer<typeof versionSchema>;
export type Learner = z.infer<typeof learnerSchema>;
export type Forest = z.infer<typeof forestSchema>;
export type Tree = z.infer<typeof treeSchema>;
export type Encoding = z.infer<typeof encodingSchema>;

export function parseVersion(document: unknown): Version {
  return parse(z.object({ version: versionSchema }), document).version;
}

export function parseLearner(document: unknown): Learner {
  return parse(z.object({ learner: learnerSchema }), document).learner;
}

/** Up to 3.2, a dart booster wraps a plain one. */
export function parseForest({ gradient_booster: booster }: Learner): Forest {
  const { model } = parse(z.object({ model: forestSchema }), booster.gbtree ?? booster);
  return { ...model, weight_drop: booster.weight_drop ?? model.weight_drop };
}

export function parseWeights({ gradient_booster: booster }: Learner): number[] {
  const weight = z.number().refine((value) => Number.isFinite(Math.fround(value)), "must fit a float32.");
  return parse(z.object({ model: z.object({ weights: z.array(weight) }) }), booster).model.weights;
}

export function isBefore([major, minor]: Version, thanMajor: number, thanMinor: number): boolean {
  return major === thanMajor ? minor < thanMinor : major < thanMajor;
}

/** The error for a file that XGBoost cannot have written. `fault` has no full stop. */
export function damaged(fault: string): ElsewiseError {
  return invalid(`The XGBoost model is damaged: ${fault}. Save it again with ${SAVE_XGBOOST}.`);
}

function parse<Output>(schema: z.ZodType<Output>, input: unknown): Output {
  try {
    return validate(schema, input, "invalid-model", "the file");
  } catch (error) {
    throw error instanceof ElsewiseError ? damaged(error.message.slice(0, -1)) : error;
  }
}
