import { defineMethod } from "../../../fit/method.ts";
import { checkCombination, treeFields } from "./options.ts";

export const treeMethod = defineMethod({
  summary: "Learn a small tree that a person can read, or a forest of them",
  options: treeFields,
  async run(options, materials) {
    checkCombination(options);
    const { fitTrees } = await import("./fit-trees.ts");
    return fitTrees(options, materials);
  },
});
