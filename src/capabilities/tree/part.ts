// Fitted trees in the user's own terms, with what their rows showed. The model was compiled from this.

import * as z from "zod";
import type { Bundle } from "../../bundle/bundle.ts";
import { ensure } from "../../bundle/container.ts";
import { definePart } from "../../bundle/part.ts";
import { defineSections } from "../../bundle/sections.ts";
import { categorySchema } from "../../table/feature.ts";

export const DEEPEST_TREE = 10;

const count = z.int().min(0);

const termSchema = z.object({
  feature: z.string(),
  category: categorySchema.optional().describe("The term is 1 for this category, and 0 otherwise"),
  weight: z.number(),
});

const formulaSchema = z
  .object({ constant: z.number(), terms: z.array(termSchema) })
  .describe("What is predicted in place of the mean, unless one of its numbers is missing");

const missing = {
  missing: z.enum(["yes", "no"]).describe("The answer where a value is missing"),
  missingRows: count.describe("How many of the node's rows that was so for"),
};

const questionSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("threshold"), feature: z.string(), atMost: z.number(), ...missing }),
  z.object({ kind: z.literal("present"), feature: z.string(), ...missing }),
  z.object({ kind: z.literal("set"), feature: z.string(), categories: z.array(categorySchema), ...missing }),
  z.object({
    kind: z.literal("hyperplane"),
    terms: z.array(termSchema).min(1),
    atMost: z.number(),
    ...missing,
  }),
]);

const meanSchema = z.object({ rows: count, value: z.number(), formula: formulaSchema.optional() });

export const treeNodeSchema = z
  .union([
    z.object({ rows: count, question: questionSchema, yes: count, no: count }),
    z.object({ rows: count, class: z.string(), shares: z.array(z.number().min(0).max(1)) }),
    z.object({ rows: count, class: z.string(), outcomes: z.array(meanSchema.nullable()) }),
    meanSchema,
  ])
  .meta({ id: "TreeNode" });

export const treeFactsSchema = z.object({
  label: z.string(),
  treatment: z.string().optional().describe("The column whose best value the leaves prescribe"),
  maxDepth: count.describe("As given, or as tuned"),
  complexity: z.number(),
  lasso: z.number().optional(),
  optimal: z.boolean().describe("Whether no tree is better on the table, as proved"),
});

const fitSchema = treeFactsSchema.extend({ trees: z.array(z.array(treeNodeSchema).min(1)).min(1) });

export type Term = z.infer<typeof termSchema>;
export type Formula = z.infer<typeof formulaSchema>;
export type Mean = z.infer<typeof meanSchema>;
export type TreeQuestion = z.infer<typeof questionSchema>;
/** A tree is a list of these in preorder, with yes before no. */
export type TreeNode = z.infer<typeof treeNodeSchema>;
export type TreeLeaf = Exclude<TreeNode, { question: TreeQuestion }>;
export type TreeFit = z.infer<typeof fitSchema>;

export const treePart = definePart({
  key: "tree",
  layout: defineSections("tree", fitSchema, {}),
  check: checkTreeFit,
  description: {},
  describe: () => ({}),
});

function checkTreeFit({ trees }: TreeFit, { features, classes = [] }: Bundle): void {
  const categoriesOf = new Map(
    features.map((own) => [own.name, own.type === "category" && new Set(own.categories)]),
  );
  const isKnown = ({ feature, category }: Omit<Term, "weight">): boolean => {
    const categories = categoriesOf.get(feature);
    return category === undefined ? categories === false : !!categories && categories.has(category);
  };
  const fitsQuestion = (question: TreeQuestion): boolean => {
    if (question.kind === "hyperplane") return question.terms.every(isKnown);
    const { feature } = question;
    if (question.kind !== "set") return isKnown({ feature });
    return (
      !!categoriesOf.get(feature) && question.categories.every((category) => isKnown({ feature, category }))
    );
  };
  const fitsMean = (mean: Mean | null): boolean => mean?.formula?.terms.every(isKnown) ?? true;
  const fitsLeaf = (leaf: TreeLeaf): boolean => {
    if ("value" in leaf) return fitsMean(leaf);
    const isWhole = ("shares" in leaf ? leaf.shares : leaf.outcomes).length === classes.length;
    return isWhole && classes.includes(leaf.class) && ("shares" in leaf || leaf.outcomes.every(fitsMean));
  };
  for (const nodes of trees) {
    ensure(endOf(nodes, 0, 0) === nodes.length, "a described tree has nodes to spare");
    const fits = nodes.every((node) => ("question" in node ? fitsQuestion(node.question) : fitsLeaf(node)));
    ensure(fits, "a described tree does not fit its features or classes");
  }
}

/** The place after a subtree's last node. */
function endOf(nodes: readonly TreeNode[], at: number, depth: number): number {
  ensure(at < nodes.length && depth <= DEEPEST_TREE, "a described tree is cut short or too deep");
  const node = nodes[at];
  if (!("question" in node)) return at + 1;
  ensure(
    node.yes === at + 1 && node.no === endOf(nodes, node.yes, depth + 1),
    "a described tree is out of order",
  );
  return endOf(nodes, node.no, depth + 1);
}
