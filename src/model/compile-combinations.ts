// Trees that test combinations of features see each combination as one more category, after the user's features.
import { PartKind } from "../../assembly/core/abi.ts";
import { type FlatCombinations, type FlatForest, startsOf } from "../kernel/layout.ts";
import { compileCovers } from "./compile-covers.ts";
import { compileForest } from "./compile-forest.ts";
import type { Binding, SourceCombination, SourcePart, SourceTree } from "./source.ts";

/** The combinations with all the trees, and a forest of none that only cuts the user's features as they do. */
export function compileCombinations(
  trees: readonly SourceTree[],
  sources: readonly SourceCombination[],
  featureCount: number,
  bindings: readonly Binding[],
): { forest: FlatForest; combinations: FlatCombinations; covers?: Float64Array } {
  const further = sources.map(({ codes }, place): Binding => {
    const levels = Array.from({ length: new Set(codes.values()).size + 1 }, (_, code) => code);
    return { feature: featureCount + place, levels: [...levels, Number.NaN] };
  });
  const parts = sources.flatMap(({ parts }) => parts);
  const tests = parts.flatMap((part) => ("test" in part ? part.test : []));
  const { forest, leaves, splitOf } = compileForest(trees, [...bindings, ...further], tests, featureCount);
  const entries = sources.flatMap(({ codes }) => [...codes].sort(([a], [b]) => (a < b ? -1 : 1)));
  return {
    forest: withoutTrees(forest, featureCount),
    covers: compileCovers(trees, leaves),
    combinations: {
      forest,
      partStarts: startsOf(sources.map(({ parts }) => parts.length)),
      partKinds: Int32Array.from(parts, kindOf),
      partSubjects: Int32Array.from(parts, (part) =>
        "test" in part ? splitOf(part.test) : bindings[part.input].feature,
      ),
      keyStarts: startsOf(sources.map(({ codes }) => codes.size)),
      keys: new Int32Array(BigUint64Array.from(entries, ([key]) => key).buffer),
      codes: Int32Array.from(entries, ([, code]) => code),
    },
  };
}

function kindOf(part: SourcePart): PartKind {
  if (!("test" in part)) return PartKind.Hash;
  return part.oneLeft ? PartKind.GoesLeft : PartKind.GoesRight;
}

function withoutTrees({ cutCounts, cuts }: FlatForest, featureCount: number): FlatForest {
  const own = cutCounts.slice(0, featureCount);
  return {
    ...compileForest([], []).forest,
    cutCounts: own,
    cuts: cuts.slice(
      0,
      own.reduce((a, b) => a + b),
    ),
  };
}
