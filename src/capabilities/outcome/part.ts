// A quantile fit. It names its own columns, so it can share a bundle with a model that has others. Its networks'
// shapes follow from those columns and are not stored, so checking its lengths checks every index.

import * as z from "zod";
import { CURVE_OUTPUTS } from "../../../assembly/outcome/knots.ts";
import { ensure } from "../../bundle/container.ts";
import { definePart } from "../../bundle/part.ts";
import { checkNames } from "../../bundle/schema.ts";
import { defineSections, type Layout } from "../../bundle/sections.ts";
import { type Feature, featureSchema } from "../../table/feature.ts";
import { type OutcomeNetworks, REFITS } from "./kernel.ts";
import { type Misfit, misfitShapes } from "./misfit.ts";
import { type Shape, type Size, weightCount } from "./perceptron.ts";

/** The places of a fit's features. The covariates come after these two. */
export const [TREATMENT, OUTCOME, FIRST_COVARIATE] = [0, 1, 2];
/** How many bands of equal width the usual doses are cut into, to tell which are rare for whom. */
export const DOSE_BANDS = 12;

export const estimatorSchema = z.enum(["non-crossing", "bi-level"]);
export type Estimator = z.infer<typeof estimatorSchema>;

const sizeSchema = z.object({
  depth: z.int().min(0).max(16).describe("Hidden layers; with none, the model is linear"),
  width: z.int().min(0).max(4096).multipleOf(2),
});

/** What `describe` tells of a fit. */
const outcomeReportSchema = z.object({
  features: z.array(featureSchema).min(2).describe("The treatment, the outcome, and then the covariates"),
  estimator: estimatorSchema,
  size: sizeSchema,
  rows: z.object({
    used: z.int(),
    incomplete: z.int().describe("Of those used, how many lack a covariate"),
    skipped: z.int().describe("For lack of the treatment or the outcome"),
  }),
  calibration: z
    .array(z.object({ quantile: z.number(), share: z.number() }))
    .describe("The share of held-out rows that rank under each quantile; ideally the quantile itself"),
});

const factsSchema = outcomeReportSchema.extend({
  propensitySize: sizeSchema,
  /** The range that the bands of doses cover. Unused where the treatment is a category. */
  usualDoses: z.tuple([z.number(), z.number()]),
});

/** How each feature goes into a network. */
export interface Scaling {
  features: Feature[];
  /** A number goes in as its distance from its centre, in spreads. */
  centres: Float64Array;
  spreads: Float64Array;
  /** 1 for a feature that was missing in some rows, and so has an input that says whether it is. */
  flagged: Int32Array;
}

export type OutcomeFit = z.infer<typeof factsSchema> &
  Scaling &
  Pick<OutcomeNetworks, "weights" | "propensityWeights"> & {
    /** Without it, an interval is the jackknife's alone. */
    misfit?: Misfit;
  };

const ownLayout = defineSections("outcome", factsSchema.extend({ hasMisfit: z.literal(true).optional() }), {
  centres: Float64Array,
  spreads: Float64Array,
  flagged: Int32Array,
  weights: Float64Array,
  propensityWeights: Float64Array,
});

const misfitLayout = defineSections("outcome.misfit", sizeSchema.pick({ width: true }), {
  layer: Float64Array,
  regressions: Float64Array,
});

const layout: Layout<OutcomeFit> = {
  isIn: ownLayout.isIn,
  write(sections, fit) {
    ownLayout.write(sections, { ...fit, hasMisfit: fit.misfit && true });
    if (fit.misfit) misfitLayout.write(sections, fit.misfit);
  },
  read(sections) {
    const { hasMisfit, ...fit } = ownLayout.read(sections);
    return hasMisfit ? { ...fit, misfit: misfitLayout.read(sections) } : fit;
  },
};

export const outcomePart = definePart({
  key: "outcome",
  layout,
  check: checkOutcomeFit,
  description: {
    outcome: outcomeReportSchema.describe("The quantile fit, whose features outcome and treatment take"),
  },
  describe: (outcome) => ({ outcome }),
});

/** A number has one input and a category one for each level, and either may have a flag. */
function inputCount({ features, flagged }: Scaling, f: number): number {
  const feature = features[f];
  return (feature.type === "category" ? feature.categories.length : 1) + flagged[f];
}

/** With no covariates there is still one input, which is always 0. */
export function covariateInputs(scaling: Scaling): number {
  const counts = scaling.features.map((_, f) => (f < FIRST_COVARIATE ? 0 : inputCount(scaling, f)));
  return counts.reduce((sum, count) => sum + count) || 1;
}

/** An arm is a head, and a dose an input. */
export function endsOf(scaling: Scaling): Pick<Shape, "inputs" | "heads"> {
  const treatment = scaling.features[TREATMENT];
  const heads = treatment.type === "category" ? treatment.categories.length : 1;
  return { inputs: covariateInputs(scaling) + Number(treatment.type !== "category"), heads };
}

/** The bi-level networks have a last input more: a score, or an outcome. */
export function refitShapes(scaling: Scaling, estimator: Estimator, { depth, width }: Size): Shape[] {
  const { inputs, heads } = endsOf(scaling);
  if (estimator === "non-crossing") return [{ inputs, depth, width, heads, outputs: CURVE_OUTPUTS }];
  const shape = { inputs: inputs + 1, depth, width, heads, outputs: 1 };
  return [shape, shape];
}

export function propensityShape(scaling: Scaling, { depth, width }: Size): Shape {
  const treatment = scaling.features[TREATMENT];
  const outputs = treatment.type === "category" ? treatment.categories.length : DOSE_BANDS;
  return { inputs: covariateInputs(scaling), depth, width, heads: 1, outputs };
}

export function networksOf(fit: OutcomeFit): OutcomeNetworks {
  return {
    shapes: refitShapes(fit, fit.estimator, fit.size),
    weights: fit.weights,
    propensityShape: propensityShape(fit, fit.propensitySize),
    propensityWeights: fit.propensityWeights,
  };
}

function checkOutcomeFit(fit: OutcomeFit): void {
  const { features, centres, spreads, flagged, usualDoses, misfit } = fit;
  const treatment = features[TREATMENT];
  checkNames(features);
  ensure(features[OUTCOME].type !== "category", "its outcome is not a number");
  ensure(
    treatment.type === "category"
      ? treatment.categories.length > 1 && !treatment.open
      : usualDoses[0] < usualDoses[1],
    "its treatment has no fixed range",
  );
  ensure(
    [centres, spreads, flagged].every(({ length }) => length === features.length) &&
      centres.every(Number.isFinite) &&
      spreads.every((spread) => spread > 0 && spread < Infinity) &&
      flagged.every((flag) => flag === 0 || flag === 1),
    "its fit's scaling does not fit its features",
  );
  const { shapes, weights, propensityShape, propensityWeights } = networksOf(fit);
  ensure(
    weights.length === REFITS * shapes.reduce((sum, shape) => sum + weightCount(shape), 0) &&
      propensityWeights.length === weightCount(propensityShape),
    "its fit's networks have the wrong size",
  );
  const stored = [weights, propensityWeights];
  if (misfit) {
    const [layer, regressions] = misfitShapes(endsOf(fit), misfit.width).map(weightCount);
    ensure(
      misfit.layer.length === layer && misfit.regressions.length === regressions,
      "its fit's calibration has the wrong size",
    );
    stored.push(misfit.layer, misfit.regressions);
  }
  ensure(
    stored.every((own) => own.every(Number.isFinite)),
    "a weight is not a number",
  );
}
