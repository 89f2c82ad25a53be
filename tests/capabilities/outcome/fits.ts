// Quantile fits that are written down and not trained, so that their answers are known.

import { CURVE_OUTPUTS } from "../../../assembly/outcome/knots.ts";
import { REFITS } from "../../../src/capabilities/outcome/kernel.ts";
import { misfitShapes } from "../../../src/capabilities/outcome/misfit.ts";
import { endsOf, networksOf } from "../../../src/capabilities/outcome/part.ts";
import { weightCount } from "../../../src/capabilities/outcome/perceptron.ts";
import { createRandom } from "../../../src/core/random.ts";
import { encodeBundle } from "../../../src/library/bundles.ts";

export const DOSE = { name: "x", type: "number", min: 0, max: 10 };
export const ARMS = { name: "x", type: "category", categories: ["low", "mid", "high"] };
const LINEAR = { depth: 0, width: 0 };

/** A fit of y to x and z, whose weights are random unless they are given. */
export function fitOf(treatment, given = {}, seed = 0) {
  const random = createRandom(seed);
  const fit = {
    features: [treatment, { name: "y", type: "number" }, { name: "z", type: "number", min: -3, max: 3 }],
    centres: new Float64Array(3),
    spreads: Float64Array.of(1, 1, 1),
    flagged: new Int32Array(3),
    estimator: "non-crossing",
    size: LINEAR,
    propensitySize: LINEAR,
    usualDoses: [0, 10],
    rows: { used: 100, incomplete: 0, skipped: 0 },
    calibration: [],
    ...given,
  };
  const { shapes, propensityShape } = networksOf(fit);
  const draw = (length) => Float64Array.from({ length }, () => (random() - 0.5) / 2);
  return {
    weights: draw(REFITS * shapes.length * weightCount(shapes[0])),
    propensityWeights: new Float64Array(weightCount(propensityShape)),
    ...fit,
  };
}

/** The same fit, with a calibration whose weights are random. */
export function withMisfit(fit) {
  const random = createRandom(1);
  const [layer, regressions] = misfitShapes(endsOf(fit), 4).map((shape) =>
    Float64Array.from({ length: weightCount(shape) }, () => random() - 0.5),
  );
  return { ...fit, misfit: { width: 4, layer, regressions } };
}

/** The weights of normal linear models. `rowsOf` gives a refit's rows of [median, log scale]: a bias, then each input. */
export function normalWeights(rowsOf) {
  const refits = Array.from({ length: REFITS }, (_, refit) => rowsOf(refit));
  return Float64Array.from(refits.flat().flatMap((row) => [...row, ...new Array(CURVE_OUTPUTS - 2).fill(0)]));
}

export const bundleOfFit = (outcome) =>
  encodeBundle({ features: outcome.features, constraints: {}, outcome });
