// The target statistics of a .cbm file, and their tables of counts.

import { viewOf } from "../../../core/view-of.ts";
import { damaged, type Element, type Statistic, type Table } from "./file.ts";
import type { FlatTable } from "./flat-table.ts";
import { EMPTY_SLOT } from "./statistic.ts";

const TYPES = [
  "Borders",
  "Buckets",
  "BinarizedTargetMeanValue",
  "FloatTargetMeanValue",
  "Counter",
  "FeatureFreq",
];

/** A slot of a hash table is a key of 8 bytes, and in 4 more the place of its counts. */
const SLOT_BYTES = 12;

export function readStatistic(feature: FlatTable): Statistic {
  const statistic = feature.table(0);
  return {
    ...readSubject(statistic.table(0)),
    target_border_idx: statistic.int(1),
    prior_numerator: statistic.float(2),
    prior_denomerator: statistic.float(3, 1),
    shift: statistic.float(4),
    scale: statistic.float(5, 1),
    borders: feature.floats(1),
  };
}

/** A table, behind the identifier of the statistics that read it. */
export function readCounts(table: FlatTable): [string, Table] {
  const { identifier, ctr_type: type } = readSubject(table.table(0));
  const [slots, counts] = [1, 2].map((field) => viewOf(table.bytes(field)));
  // A mean has a sum, which is a float, and a count. A frequency has one count, and the others one for each class.
  const isMean = type.endsWith("MeanValue");
  const width = isMean ? 2 : type === "Borders" || type === "Buckets" ? table.int(4) : 1;
  const entries: unknown[] = [];
  let bytesLeft = counts.byteLength;
  for (let slot = 0; slot + SLOT_BYTES <= slots.byteLength; slot += SLOT_BYTES) {
    const key = slots.getBigUint64(slot, true);
    if (key === EMPTY_SLOT) continue;
    const first = 4 * width * slots.getUint32(slot + 8, true);
    bytesLeft -= 4 * width;
    if (width < 1 || bytesLeft < 0 || first + 4 * width > counts.byteLength)
      throw damaged("a statistic's table is cut off");
    entries.push(String(key), isMean ? counts.getFloat32(first, true) : counts.getInt32(first, true));
    for (let k = 1; k < width; k++) entries.push(counts.getInt32(first + 4 * k, true));
  }
  return [identifier, { hash_map: entries, hash_stride: 1 + width, counter_denominator: table.int(3) }];
}

function readSubject(base: FlatTable): Pick<Statistic, "identifier" | "elements" | "ctr_type"> {
  const combination = base.table(0);
  const elements: Element[] = [
    ...combination
      .ints(0)
      .map((cat_feature_index): Element => ({ combination_element: "cat_feature_value", cat_feature_index })),
    ...combination.list(
      1,
      8,
      (buffer, at): Element => ({
        combination_element: "float_feature",
        float_feature_index: buffer.readInt32(at),
        border: buffer.readFloat32(at + 4),
      }),
    ),
    ...combination.list(
      2,
      8,
      (buffer, at): Element => ({
        combination_element: "cat_feature_exact_value",
        cat_feature_index: buffer.readInt32(at),
        value: buffer.readInt32(at + 4),
      }),
    ),
  ];
  const type = TYPES[base.byte(1)] ?? `number ${base.byte(1)}`;
  // Statistics of one type may still part the target in different ways.
  return { identifier: JSON.stringify([elements, type, base.int(2)]), elements, ctr_type: type };
}
