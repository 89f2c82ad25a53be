// The model's live regions: those that hold a row of the packed table.
import * as z from "zod";
import { LEAF } from "../../assembly/core/abi.ts";
import {
  classCount,
  type FlatForest,
  type FlatModel,
  type FlatRegions,
  hasRegions,
  regionOffsets,
  regionWidth,
  unorderedFeatures,
} from "../kernel/layout.ts";
import { ensure } from "./container.ts";
import { definePart } from "./part.ts";
import { defineSections } from "./sections.ts";

const facts = z.object({ count: z.int().min(1), rows: z.int(), thinned: z.boolean() });

export const regionsPart = definePart({
  key: "regions",
  layout: defineSections("regions", facts, { words: Int32Array, classes: Int32Array, outputs: Float64Array }),
  check: (regions: FlatRegions, { model }) => checkRegions(regions, model),
  description: {
    regions: facts.describe("The live regions, and the number of rows of the table that they came from"),
  },
  describe: (regions) => ({ regions }),
});

function checkRegions({ count, words, classes, outputs }: FlatRegions, model?: FlatModel): void {
  ensure(model !== undefined && hasRegions(model), "it has regions but no trees that make any");
  const sized =
    words.length === count * regionWidth(model) && classes.length === count && outputs.length === count;
  ensure(sized, "its regions have the wrong size");
  const classLimit = classCount(model) || 1;
  ensure(
    classes.every((top) => top >= 0 && top < classLimit),
    "a region has a class that the model lacks",
  );
  if (model.hyperplanes) checkPolytopes(words, model.forest);
  else checkBoxes(words, model.forest);
}

function checkPolytopes(words: Int32Array, { treeRoots, nodes }: FlatForest): void {
  const isLeaf = (node: number, at: number): boolean => {
    const tree = at % treeRoots.length;
    return nodes[2 * node] === LEAF && node >= treeRoots[tree] && node < (treeRoots[tree + 1] ?? Infinity);
  };
  ensure(words.every(isLeaf), "a region lies in no leaf of one of its trees");
}

function checkBoxes(words: Int32Array, forest: FlatForest): void {
  const { cutCounts } = forest;
  const offsets = regionOffsets(forest);
  const width = offsets[cutCounts.length];
  const ordered = unorderedFeatures(forest).flatMap((unordered, f) => (unordered ? [] : [f]));
  for (let region = 0; region < words.length; region += width) {
    for (const f of ordered) {
      const at = region + offsets[f];
      const inside = words[at] >>> 0 <= cutCounts[f] + 1 && words[at + 1] >>> 1 <= cutCounts[f];
      ensure(inside, "a region lies outside its feature's cells");
    }
  }
}
