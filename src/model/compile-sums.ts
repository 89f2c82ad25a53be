// The parts of trees that hold weighted sums of inputs: linear leaves and hyperplanes.
import { NO_LEVELS } from "../../assembly/core/abi.ts";
import { type FlatHyperplanes, type FlatLinearLeaves, type FlatTerms, startsOf } from "../kernel/layout.ts";
import type { Binding, SourceHyperplane, SourceLeaf, SourceSum } from "./source.ts";

const NO_TERMS: SourceSum = { inputs: [], weights: [] };

/** A leaf that is not linear becomes a constant with no terms. */
export function compileLinearLeaves(
  leaves: readonly SourceLeaf[],
  bindings: readonly Binding[],
): FlatLinearLeaves {
  return {
    constants: Float64Array.from(leaves, ({ linear, values }) => linear?.constant ?? values[0]),
    ...compileTerms(
      leaves.map(({ linear }) => linear ?? NO_TERMS),
      bindings,
    ),
  };
}

export function compileHyperplanes(
  planes: readonly SourceHyperplane[],
  bindings: readonly Binding[],
): FlatHyperplanes {
  return {
    thresholds: Float64Array.from(planes, ({ atMost }) => atMost),
    missingLeft: Int32Array.from(planes, ({ missingLeft }) => Number(missingLeft)),
    ...compileTerms(planes, bindings),
  };
}

function compileTerms(sums: readonly SourceSum[], bindings: readonly Binding[]): FlatTerms {
  const inputs = sums.flatMap(({ inputs }) => inputs);
  const firstLevels = new Map<number, number>();
  const levels: number[] = [];
  for (const input of new Set(inputs)) {
    const own = bindings[input].levels;
    if (!own) continue;
    firstLevels.set(input, levels.length);
    for (const level of own) levels.push(level);
  }
  return {
    termStarts: startsOf(sums.map(({ inputs }) => inputs.length)),
    termFeatures: Int32Array.from(inputs, (input) => bindings[input].feature),
    termLevels: Int32Array.from(inputs, (input) => firstLevels.get(input) ?? NO_LEVELS),
    termWeights: Float64Array.from(sums.flatMap(({ weights }) => weights)),
    levels: Float64Array.from(levels),
  };
}
