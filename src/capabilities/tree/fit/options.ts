import * as z from "zod";
import { ElsewiseError } from "../../../core/errors.ts";
import { byName } from "../../../core/validate.ts";
import { labelledFields } from "../../../fit/labelled.ts";
import { DEEPEST_TREE } from "../part.ts";

/** Each linear leaf keeps a matrix, and a deeper tree could have too many. */
export const DEEPEST_LINEAR = 6;

const { label, task, ...disclosure } = labelledFields;
const count = (most: number): z.ZodOptional<z.ZodInt> => z.int().min(1).max(most).optional();

export const treeFields = {
  label,
  task,
  maxDepth: count(DEEPEST_TREE).describe("The most questions on the way to a leaf; tuned by default"),
  complexity: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe("The share of a single leaf's error that each split must remove; tuned by default"),
  minLeaf: count(1e9).describe("The fewest rows in a leaf; 1 by default, or 10 for linear leaves"),
  hyperplanes: z.boolean().optional().describe("Let a split weigh several features"),
  leaves: z.enum(["constant", "linear"]).optional().describe("A linear leaf predicts a value by a lasso"),
  lasso: z
    .number()
    .min(0)
    .max(1e6)
    .optional()
    .describe("The penalty on linear leaves' weights; tuned by default"),
  classWeights: z
    .union([z.literal("balanced"), byName(z.number().min(1e-6).max(1e6))])
    .optional()
    .describe('What an error on each class costs, as in {"bad": 5}, or balanced'),
  trees: count(500).describe("Bag this many trees into a forest; 1 by default"),
  treatment: z.string().optional().describe("Prescribe the value of this column that gives the best label"),
  prefer: z.enum(["lower", "higher"]).optional().describe("With a treatment, which labels are better"),
  prescriptionFactor: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe("With a treatment, the share of the loss that is for outcomes, not for errors; 0.5 by default"),
  minTreated: count(1e9).describe(
    "How many of a leaf's rows must have had what it prescribes; 10 by default",
  ),
  restarts: count(10_000).describe("How many searches to take the best of; up to 100 by default"),
  threads: count(256).describe("The most threads to search on; by default, one for each processor"),
  ...disclosure,
};

export type TreeOptions = z.infer<z.ZodObject<typeof treeFields>>;

/** Refuses options that do not go together, so that none is ignored. */
export function checkCombination(options: TreeOptions): void {
  const { treatment, leaves, maxDepth = 0, trees = 1 } = options;
  if (options.lasso !== undefined && leaves !== "linear")
    throw optionError(
      "lasso",
      'lasso is the penalty of linear leaves. Set leaves to "linear", or leave it out.',
    );
  if (leaves === "linear" && maxDepth > DEEPEST_LINEAR)
    throw optionError(
      "maxDepth",
      `With linear leaves maxDepth must be at most ${DEEPEST_LINEAR}, but is ${maxDepth}.`,
    );
  if (treatment === undefined) {
    const stray = (["prefer", "prescriptionFactor", "minTreated"] as const).find(
      (name) => options[name] !== undefined,
    );
    if (stray)
      throw optionError(stray, `${stray} is for a tree that prescribes. Name a treatment, or leave it out.`);
    return;
  }
  if (!options.prefer)
    throw optionError(
      "prefer",
      'A tree that prescribes must know which labels are better. Set prefer to "lower" or "higher".',
    );
  if (options.task === "classification")
    throw optionError(
      "task",
      "A treatment is judged by a label of numbers, such as 0 and 1. Leave task out.",
    );
  if (trees > 1) throw optionError("trees", "Only a single tree prescribes. Leave out trees or treatment.");
}

export function optionError(name: keyof TreeOptions, message: string): ElsewiseError {
  return new ElsewiseError("invalid-request", name, message);
}
