// Reads intervals from the posterior of a column's distribution. A quantile is at most t just when the share at t
// reaches its own, so a quantile's interval is where the ends of the shares' intervals cross that share.

import { normalQuantile } from "../../core/normal.ts";
import type { DistributionAnswer, Estimated } from "./answer.ts";
import { type DistributionFit, LADDER, MOMENTS, RUNG_SPACING, RUNGS } from "./distribution-part.ts";
import { quantileOf } from "./draws.ts";
import { DEFAULT_LEVEL, type DistributionRequest } from "./request.ts";

const USUAL_SHARES = [0.05, 0.25, 0.5, 0.75, 0.95];
/** A share that is a sum of fractions may fall this short of its true value. */
const ROUNDING = 1e-12;

export function distribution(fit: DistributionFit, request: DistributionRequest = {}): DistributionAnswer {
  const { column, knots, ladders, epistemic, aleatoric } = fit;
  const { level = DEFAULT_LEVEL, quantiles = USUAL_SHARES, atMost = [] } = request;
  const reach = normalQuantile((1 + level) / 2) / (RUNG_SPACING * RUNGS);
  const read = (statistic: number): Estimated => {
    const rungs = ladders.subarray(statistic * LADDER + 1, (statistic + 1) * LADDER);
    const estimate = ladders[statistic * LADDER];
    return { estimate, interval: [quantileOf(rungs, 0.5 - reach), quantileOf(rungs, 0.5 + reach)] };
  };
  const [mean, standardDeviation, skewness, kurtosis] = MOMENTS.map((_, statistic) => read(statistic));
  const atKnots = Array.from(knots, (_, k) => read(MOMENTS.length + k));
  const middle = Float64Array.from(atKnots, ({ estimate }) => estimate);
  const [low, high] = [0, 1].map((end) => Float64Array.from(atKnots, ({ interval }) => interval[end]));

  const quantileOn = (shares: Float64Array, share: number): number =>
    interpolate(shares, knots, share, (own) => own >= share - ROUNDING);
  const shareOn = (shares: Float64Array, value: number): number =>
    interpolate(knots, shares, value, (knot) => knot > value);
  return {
    column,
    level,
    mean,
    standardDeviation,
    skewness,
    kurtosis,
    quantiles: quantiles.map((share) => ({
      share,
      estimate: quantileOn(middle, share),
      interval: [quantileOn(high, share), quantileOn(low, share)],
    })),
    shares: atMost.map((value) => ({
      atMost: value,
      estimate: shareOn(middle, value),
      interval: [shareOn(low, value), shareOn(high, value)],
    })),
    epistemic,
    aleatoric,
  };
}

/** The line through the first point that is past `x` and the one before it. Beyond the ends it is level. */
function interpolate(
  xs: Float64Array,
  ys: Float64Array,
  x: number,
  isPast: (own: number) => boolean,
): number {
  const next = xs.findIndex(isPast);
  if (next <= 0) return next === 0 ? ys[0] : ys[ys.length - 1];
  const part = Math.min(1, (x - xs[next - 1]) / (xs[next] - xs[next - 1]));
  return ys[next - 1] + part * (ys[next] - ys[next - 1]);
}
