import * as z from "zod";
import { ElsewiseError } from "../../core/errors.ts";
import { fields } from "../../core/validate.ts";
import { instanceSchema, type RowCodec } from "../../table/row-codec.ts";
import { drawTree } from "./drawing.ts";
import { type Mean, type TreeFit, type TreeNode, treeFactsSchema, treeNodeSchema } from "./part.ts";
import { askerOf, estimatorOf } from "./reading.ts";
import { rulesOf } from "./rules.ts";

export const treeRequestSchema = fields({
  index: z.int().min(0).optional().describe("Which of a forest's trees; 0 by default"),
  instance: instanceSchema.optional(),
  svg: z.boolean().optional().describe("Draw the tree as well"),
}).optional();

export const treeAnswerSchema = treeFactsSchema.extend({
  classes: z.array(z.string()).optional().describe("The order of each leaf's shares or outcomes"),
  treeCount: z.int(),
  nodes: z.array(treeNodeSchema).describe("The root comes first, and yes and no are places in this list"),
  rules: z.string(),
  svg: z.string().optional(),
  path: z.array(z.int()).optional().describe("The nodes that the instance passes, from the root to its leaf"),
  value: z.number().optional().describe("For a tree of values, what the instance's leaf predicts for it"),
  outcomes: z
    .array(z.object({ treatment: z.string(), value: z.number().nullable() }))
    .optional()
    .describe(
      "The instance's expected label under each treatment, or null where its leaf has too few such rows",
    ),
});

export type TreeRequest = z.infer<typeof treeRequestSchema>;
export type TreeAnswer = z.infer<typeof treeAnswerSchema>;

export function answerTree(
  { trees, ...facts }: TreeFit,
  codec: RowCodec,
  classes: string[] | undefined,
  { index = 0, instance, svg }: TreeRequest = {},
): TreeAnswer {
  if (index >= trees.length) {
    const message = `index is ${index}, but trees count from 0, and this bundle's last is ${trees.length - 1}.`;
    throw new ElsewiseError("invalid-request", "index", message);
  }
  const nodes = trees[index];
  const names = { ...facts, classes, features: codec.features };
  const row = new Float64Array(codec.features.length);
  if (instance) codec.encode(codec.order(instance, "instance"), row, "instance");
  const path = instance && pathOf(nodes, row, codec);
  const leaf = path && nodes[path[path.length - 1]];
  return {
    ...facts,
    ...(classes && { classes: [...classes] }),
    treeCount: trees.length,
    nodes: structuredClone(nodes),
    rules: rulesOf(nodes, names),
    ...(svg && { svg: drawTree(nodes, names, path) }),
    ...(path && { path }),
    ...(leaf && "value" in leaf && { value: estimateOf(leaf, row, codec) }),
    ...(leaf && "outcomes" in leaf && { outcomes: outcomesOf(leaf, classes ?? [], row, codec) }),
  };
}

function pathOf(nodes: readonly TreeNode[], row: Float64Array, codec: RowCodec): number[] {
  const path = [0];
  for (let node = nodes[0]; "question" in node; node = nodes[path[path.length - 1]]) {
    const isYes = askerOf(node.question, codec)((f) => row[f]) ?? node.question.missing === "yes";
    path.push(isYes ? node.yes : node.no);
  }
  return path;
}

function outcomesOf(
  { outcomes }: Extract<TreeNode, { outcomes: unknown }>,
  treatments: readonly string[],
  row: Float64Array,
  codec: RowCodec,
): TreeAnswer["outcomes"] {
  return outcomes.map((mean, k) => ({
    treatment: treatments[k],
    value: mean && estimateOf(mean, row, codec),
  }));
}

function estimateOf(mean: Mean, row: Float64Array, codec: RowCodec): number {
  const value = estimatorOf(mean, codec)((f) => row[f]);
  if (Number.isFinite(value)) return value;
  const message =
    "The instance's numbers are too large for its leaf's formula, which overflows. Check their units.";
  throw new ElsewiseError("invalid-request", "instance", message);
}
