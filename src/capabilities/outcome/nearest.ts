// The reverse question: the treatment nearest to the actual one under which the outcome lies in a range.
import { ElsewiseError } from "../../core/errors.ts";
import { leadingPlace } from "../../core/float.ts";
import { type CategoryFeature, type Feature, type NumberFeature, stepOf } from "../../table/feature.ts";

type Range = [low: number, high: number];
type OutcomeAt = (treatment: number) => number;

/** A dose's range is scanned in this many strides. A curve that enters and leaves within one is missed. */
const STRIDES = 128;
/** Doses without a step are told apart to about this share of their range. */
const RESOLUTION = 1e-6;

export function toRanges(ranges: readonly [number | null, number | null][]): Range[] {
  return ranges.map(([low, high], i) => {
    if (low === null || high === null || low <= high) return [low ?? -Infinity, high ?? Infinity];
    const message = `The target's range [${low}, ${high}] ends below its start. Swap the two.`;
    throw new ElsewiseError("invalid-request", `target.ranges.${i}`, message);
  });
}

/** All the treatments that are equally near, as entries of a row. Arms with no order are all equally near. */
export function nearestTreatments(
  feature: Feature,
  actual: number,
  ranges: readonly Range[],
  outcomeAt: OutcomeAt,
): number[] {
  const found =
    feature.type === "category"
      ? armsWithin(feature, ranges, outcomeAt)
      : [-1, 1].flatMap((direction) => firstDose(feature, actual, direction, ranges, outcomeAt) ?? []);
  if (feature.type === "category" && !feature.ordered) return found;
  const least = Math.min(...found.map((entry) => Math.abs(entry - actual)));
  return [...new Set(found)].filter((entry) => Math.abs(entry - actual) === least);
}

function armsWithin(
  { categories }: CategoryFeature,
  ranges: readonly Range[],
  outcomeAt: OutcomeAt,
): number[] {
  return [...categories.keys()].filter((arm) => touches(ranges, outcomeAt(arm)));
}

/** Whether any range has a value from one outcome to another. */
function touches(ranges: readonly Range[], one: number, other = one): boolean {
  return ranges.some(([low, high]) => Math.max(one, other) >= low && Math.min(one, other) <= high);
}

/** Walks from the actual dose to one end of the feature's range, in whole steps, and stops at the first that will do. */
function firstDose(
  feature: NumberFeature,
  actual: number,
  direction: number,
  ranges: readonly Range[],
  outcomeAt: OutcomeAt,
): number | undefined {
  const { min = actual, max = actual } = feature;
  const step = stepOf(feature) || leadingPlace((max - min || 1) * RESOLUTION);
  const [lowest, highest] = [Math.ceil(tidy(min / step)), Math.floor(tidy(max / step))];
  const start = tidy(actual / step);
  const first = direction > 0 ? Math.max(lowest, Math.ceil(start)) : Math.min(highest, Math.floor(start));
  const count = direction > 0 ? highest - first : first - lowest;
  if (!(count >= 0 && count <= Number.MAX_SAFE_INTEGER)) return undefined;
  const doseAt = (steps: number): number => tidy((first + direction * steps) * step);

  /** The first step after `near`, up to `far`, that will do. It halves only spans that pass through a range. */
  const search = (near: number, far: number, atNear: number, atFar: number): number | undefined => {
    if (!touches(ranges, atNear, atFar)) return undefined;
    if (far - near === 1) return touches(ranges, atFar) ? doseAt(far) : undefined;
    const middle = near + Math.floor((far - near) / 2);
    const atMiddle = outcomeAt(doseAt(middle));
    return search(near, middle, atNear, atMiddle) ?? search(middle, far, atMiddle, atFar);
  };

  let atNear = outcomeAt(doseAt(0));
  if (touches(ranges, atNear)) return doseAt(0);
  const stride = Math.max(1, Math.ceil((highest - lowest) / STRIDES));
  for (let near = 0; near < count; near += stride) {
    const far = Math.min(count, near + stride);
    const atFar = outcomeAt(doseAt(far));
    const dose = search(near, far, atNear, atFar);
    if (dose !== undefined) return dose;
    atNear = atFar;
  }
  return undefined;
}

/** Drops what arithmetic adds to a decimal: three steps of 0.1 are 0.3. */
function tidy(amount: number): number {
  return Number(amount.toPrecision(15));
}
