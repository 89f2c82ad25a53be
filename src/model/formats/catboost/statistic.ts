// A target statistic puts a number in a category's place: a smoothed ratio of counts from the training rows
// (Prokhorenkova et al. 2018, equation 4). The file has the counts, in a table by key.
import { quote } from "../../../core/errors.ts";
import { unsupported } from "../refusals.ts";
import { damaged, numbersIn, type Statistic, type Table } from "./file.ts";

/** The key of a slot of a hash table that holds nothing. */
export const EMPTY_SLOT = 2n ** 64n - 1n;

export interface StatisticValues {
  byKey: Map<string, number>;
  /** Its value for a key that no training row had. */
  unseen: number;
}

type Ratio = (counts: number[], statistic: Statistic, table: Table) => [part: number, whole: number];

const sum = (counts: number[]): number => counts.reduce((a, b) => a + b, 0);
const frequency: Ratio = ([count = 0], _, table) => [count, table.counter_denominator];
const mean: Ratio = ([total = 0, count = 0]) => [total, count];

const RATIOS = new Map<string, Ratio>([
  [
    "Borders",
    (counts, { target_border_idx: at }) => [sum(counts.slice(counts.length > 2 ? at + 1 : 1)), sum(counts)],
  ],
  ["Buckets", (counts, { target_border_idx: at }) => [counts[at] ?? 0, sum(counts)]],
  ["Counter", frequency],
  ["FeatureFreq", frequency],
  ["BinarizedTargetMeanValue", mean],
  ["FloatTargetMeanValue", mean],
]);

export function evaluateStatistic(statistic: Statistic, table: Table | undefined): StatisticValues {
  const ratio = RATIOS.get(statistic.ctr_type);
  if (!ratio)
    throw unsupported(
      `CatBoost's statistic ${quote(statistic.ctr_type)} is not supported. Train with the default simple_ctr.`,
    );
  if (!table)
    throw damaged("ctr_data lacks a statistic's table, as it does after final_ctr_computation_mode=Skip");
  const { hash_map: entries, hash_stride: stride } = table;
  if (entries.length % stride !== 0) throw damaged("a table in ctr_data is cut off");

  const byKey = new Map<string, number>();
  for (let at = 0; at < entries.length; at += stride) {
    const key = entries[at];
    if (typeof key !== "string" || !/^\d{1,20}$/.test(key))
      throw damaged(`ctr_data has the key ${quote(key)}`);
    if (key === String(EMPTY_SLOT)) continue;
    const counts = numbersIn(entries.slice(at + 1, at + stride), "a count in ctr_data");
    byKey.set(key, smooth(statistic, ...ratio(counts, statistic, table)));
  }
  return { byKey, unseen: smooth(statistic, ...ratio([], statistic, table)) };
}

/** Every step is rounded to a float32, since a border may lie one rounding away. */
function smooth(
  { prior_numerator, prior_denomerator, shift, scale }: Statistic,
  part: number,
  whole: number,
): number {
  const { fround } = Math;
  const ratio = fround(fround(fround(part) + prior_numerator) / fround(fround(whole) + prior_denomerator));
  return fround(fround(ratio + shift) * scale);
}
