import { cellStarts, type FlatModel, isStepwise } from "../kernel/layout.ts";
import { HashedLevels } from "../table/hashed-levels.ts";
import type { Coding } from "../table/row-codec.ts";

/** What a model asks of the rows that it is given. */
export function codingOf(model: FlatModel): Coding {
  const { forest, network, hashes, rowOffset } = model;
  const hashed = new Map<number, HashedLevels>();
  if (hashes) {
    const starts = cellStarts(forest);
    for (const f of hashes.features) {
      hashed.set(f, new HashedLevels(hashes.byCell.subarray(starts[f], starts[f] + forest.cutCounts[f])));
    }
  }
  return {
    required: new Set(network?.required),
    hashed,
    takesInfinity: isStepwise(model),
    offset: rowOffset,
  };
}
