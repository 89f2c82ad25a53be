// LightGBM's rules for a split and a leaf, whichever file they come from.

import { nextDown } from "../../../core/float.ts";
import { coverOf } from "../../compile-covers.ts";
import type { SourceLeaf, SourceNode, SourceSet, SourceThreshold } from "../../source.ts";
import { damaged } from "./file.ts";

/** In the order of their codes in a text file. */
export const MISSING_TYPES = ["None", "Zero", "NaN"] as const;

/** LightGBM reads any input this near to 0 as 0. Releases that write no version are less strict. */
export const ZERO = Math.fround(1e-35);
export const EARLY_ZERO = Math.fround(1e-15);

export interface Branch {
  input: number;
  left: SourceNode;
  right: SourceNode;
}

export function numberSplit(
  { input, left, right }: Branch,
  threshold: number,
  missingType: (typeof MISSING_TYPES)[number],
  defaultLeft: boolean,
  zero = ZERO,
): SourceThreshold {
  const nearZero = threshold < 0 ? nextDown(-zero) : zero;
  const atMost = Math.abs(threshold) <= zero ? nearZero : threshold;
  // A column that had no gaps in training takes one for 0.
  const missingLeft = missingType === "None" ? threshold >= 0 : defaultLeft;
  const split: SourceThreshold = { kind: "threshold", input, atMost, missingLeft, left, right };
  if (missingType === "Zero") split.zeroBand = zero;
  return split;
}

/** A missing category goes right, whatever the node's default side. */
export function categorySplit({ input, left, right }: Branch, codes: number[]): SourceSet {
  return { kind: "set", input, codes, missingLeft: false, left, right };
}

export function leaf(value: number, count: unknown, linear?: SourceLeaf["linear"]): SourceLeaf {
  const numbers = linear ? [value, linear.constant, ...linear.weights] : [value];
  if (!numbers.every(Number.isFinite)) throw damaged("a leaf has no finite value, as when training diverges");
  if (!linear) return { kind: "leaf", values: [value], cover: coverOf(count) };
  if (linear.inputs.length !== linear.weights.length)
    throw damaged("a linear leaf lacks some of its weights");
  return linear.inputs.length > 0 ? { kind: "leaf", values: [value], linear } : leaf(linear.constant, count);
}
