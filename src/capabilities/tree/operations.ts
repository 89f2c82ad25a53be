import type { Operation } from "../../engine/operation.ts";
import {
  answerTree,
  type TreeAnswer,
  type TreeRequest,
  treeAnswerSchema,
  treeRequestSchema,
} from "./answer.ts";

export const treeOperation: Operation<TreeRequest, TreeAnswer> = {
  summary: "Show a fitted tree as rules or as a drawing, and the way that one instance takes through it",
  request: treeRequestSchema,
  answer: treeAnswerSchema,
  refusal: ({ bundle }) =>
    bundle.tree
      ? undefined
      : 'This bundle holds no fitted tree. Make one from a table with the method "optimal-tree" of fit.',
  run({ bundle: { tree, classes }, codec }, request) {
    if (!tree) throw new Error("An operation that needs a fitted tree was run on a bundle without one.");
    return answerTree(tree, codec, classes, request);
  },
};
