import { LARGEST_AMOUNT } from "../../assembly/core/abi.ts";
import type { SourceLeaf, SourceTree } from "./source.ts";

export function isCover(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value <= LARGEST_AMOUNT;
}

/** A file's entry as a cover. No prediction needs one, so a faulty one is taken as absent. */
export function coverOf(entry: unknown): number | undefined {
  return isCover(entry) ? entry : undefined;
}

/** The leaves' covers, if the file has all that matter. */
export function compileCovers(
  trees: readonly SourceTree[],
  leaves: readonly SourceLeaf[],
): Float64Array | undefined {
  const roots = new Set(trees.map(({ root }) => root));
  const belowSplits = leaves.filter((leaf) => !roots.has(leaf)).map(({ cover }) => cover);
  // Some converters write 0 throughout.
  const isBlank = belowSplits.length > 0 && belowSplits.every((cover) => cover === 0);
  if (isBlank || !belowSplits.every(isCover)) return undefined;
  return Float64Array.from(leaves, ({ cover }) => coverOf(cover) ?? 0);
}
