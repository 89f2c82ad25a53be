import type { Capability } from "../../engine/capability.ts";
import type { Operation } from "../../engine/operation.ts";
import {
  answerTree,
  type TreeAnswer,
  type TreeRequest,
  treeAnswerSchema,
  treeRequestSchema,
} from "./answer.ts";
import { treePart } from "./part.ts";

export const treeOperation: Operation<TreeRequest, TreeAnswer> = {
  summary: "Show a fitted tree as rules or as a drawing, and the way that one instance takes through it",
  request: treeRequestSchema,
  answer: treeAnswerSchema,
  refusal: ({ bundle }) =>
    treePart.of(bundle)
      ? undefined
      : 'This bundle holds no fitted tree. Make one from a table with the method "optimal-tree" of fit.',
  run: ({ bundle, codec }, request) => answerTree(treePart.require(bundle), codec, bundle.classes, request),
};

export const tree = { parts: [treePart], operations: { tree: treeOperation } } satisfies Capability;
