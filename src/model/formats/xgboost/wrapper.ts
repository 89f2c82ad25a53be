// What XGBoost's scikit-learn wrapper adds to a prediction: it stops at the best round, and names the classes.
import * as z from "zod";
import { toStrictJson } from "../python-json.ts";
import { damaged, type Forest, type Learner } from "./file.ts";

/** Before 2.0, the wrapper saves its own fields as JSON in an attribute. */
const wrapperSchema = z.object({
  classes_: z
    .array(z.union([z.string(), z.number(), z.boolean()]))
    .optional()
    .catch(undefined),
  missing: z.number().optional().catch(undefined),
  num_parallel_tree: z.int().min(1).optional().catch(undefined),
});

/** The classes that the wrapper was trained on, where it saved them. */
export function readClasses({ attributes }: Learner, count: number): string[] | undefined {
  const classes = wrapperFields(attributes.scikit_learn).classes_?.map(String);
  // Labels 0, 1, … are only codes, which the wrapper demands since 1.6.
  if (classes?.length !== count || classes.every((name, index) => name === String(index))) return undefined;
  return new Set(classes).size === count ? classes : undefined;
}

export function readMissing({ attributes }: Learner): number | undefined {
  return wrapperFields(attributes.scikit_learn).missing;
}

export function readParallelTrees({ attributes }: Learner): number | undefined {
  return wrapperFields(attributes.scikit_learn).num_parallel_tree;
}

/** Early stopping leaves the rounds after the best one in the file. */
export function countTreesInUse({ attributes }: Learner, forest: Forest, treesPerRound: number): number {
  const { best_iteration: best } = attributes;
  const all = forest.trees.length;
  if (best === undefined) return all;
  const count = forest.iteration_indptr?.[best + 1] ?? (best + 1) * treesPerRound;
  if (count === 0 && all > 0) throw damaged("its best round has no trees");
  return Math.min(count, all);
}

function wrapperFields(text = "{}"): z.infer<typeof wrapperSchema> {
  try {
    return wrapperSchema.parse(JSON.parse(toStrictJson(text)));
  } catch {
    throw damaged("its scikit_learn attribute is not a JSON object");
  }
}
