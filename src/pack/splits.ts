import type { SourceModel } from "../model/source.ts";

/** What a model's trees ask of one input. */
export interface Splits {
  /** The codes that any set lists. */
  codes: Set<number>;
  /** Whether any threshold lies where no column of ones and zeros would get one. */
  beyondBinary: boolean;
}

/** XGBoost parts a column's values from its missing ones at a little over twice the largest. */
const BINARY_REACH = 2.1;

export function surveySplits({ inputs, trees }: SourceModel): Splits[] {
  const splits = inputs.map((): Splits => ({ codes: new Set(), beyondBinary: false }));
  const pending = trees.map(({ root }) => root);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === "leaf") continue;
    pending.push(node.left, node.right);
    if (node.kind === "hyperplane") continue;
    // A hashed input lists its codes itself, and a combination is no input.
    if (node.input >= inputs.length || inputs[node.input].categorical?.hashed) continue;
    const input = splits[node.input];
    if (node.kind === "set") for (const code of node.codes) input.codes.add(code);
    else input.beyondBinary ||= Math.abs(node.atMost) > BINARY_REACH && Math.abs(node.atMost) < 1e30;
  }
  return splits;
}
