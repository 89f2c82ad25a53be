// The points that a request wants a band over.
import { ElsewiseError, quote } from "../../core/errors.ts";
import { type Feature, stepOf } from "../../table/feature.ts";
import type { Instance, RowCodec, Value } from "../../table/row-codec.ts";
import type { UncertaintyRequest } from "./request.ts";

const GRID_INTERVALS = 20;

export interface Point {
  /** The values in which it differs from the instance. */
  at: Instance;
  /** Where the request gives it. */
  field: string;
}

export function pointsOf({ along, values, points }: UncertaintyRequest, codec: RowCodec): Point[] {
  if (along === undefined) {
    if (!values) return points?.map((at, i) => ({ at, field: `points.${i}` })) ?? [];
    throw new ElsewiseError(
      "invalid-request",
      "values",
      "values are those of one feature. Name it in along.",
    );
  }
  if (points) throw new ElsewiseError("invalid-request", "points", "Give either along or points, not both.");
  const feature = codec.features[codec.indexOf(along, "along")];
  return (values ?? gridOf(feature)).map((value, i) => ({ at: { [along]: value }, field: `values.${i}` }));
}

function gridOf(feature: Feature): Value[] {
  if (feature.type === "category") return feature.categories;
  const { name, min, max } = feature;
  if (min === undefined || max === undefined)
    throw new ElsewiseError(
      "invalid-request",
      "along",
      `${quote(name)} has no known range. Give its values.`,
    );
  const step = stepOf(feature);
  const grid = Array.from({ length: GRID_INTERVALS + 1 }, (_, i) => {
    const amount = min + (i * (max - min)) / GRID_INTERVALS;
    const rounded = Number((step ? Math.round(amount / step) * step : amount).toPrecision(15));
    return Math.max(min, Math.min(max, rounded));
  });
  return [...new Set(grid)];
}
