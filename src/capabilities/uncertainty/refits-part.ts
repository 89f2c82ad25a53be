// Plausible refits of a bundle's regression, each as its weights' distance from the model's own.

import * as z from "zod";
import { Family, Link } from "../../../assembly/core/abi.ts";
import type { Bundle } from "../../bundle/bundle.ts";
import { ensure } from "../../bundle/container.ts";
import { definePart } from "../../bundle/part.ts";
import { defineSections } from "../../bundle/sections.ts";
import { cellCount, familyOf } from "../../kernel/layout.ts";
import { caseCount, type Design, slotCount, UNSEEN } from "../../model/design.ts";

export const mixtureWeight = z
  .number()
  .min(0)
  .max(1)
  .describe("The parametric model's share of the mixture predictive; the rest is the Bayesian bootstrap's");

/** What `describe` tells of the refits. */
const reportSchema = z.object({
  method: z.enum(["moment-martingale", "predictive-clt"]),
  rows: z.int(),
  refits: z.int().min(2),
  weight: mixtureWeight.optional(),
  noise: z.number().min(0).optional().describe("The standard deviation of a value about its mean"),
});

export interface Posterior extends z.infer<typeof reportSchema>, Design {
  /** By slot, then by score, then by refit. */
  deviations: Float64Array;
  /** Each refit's own `noise`. Empty for classes. */
  noises: Float64Array;
}

export const refitsPart = definePart({
  key: "refits",
  layout: defineSections("posterior", reportSchema, {
    centres: Float64Array,
    spreads: Float64Array,
    slots: Int32Array,
    deviations: Float64Array,
    noises: Float64Array,
  }),
  check: checkRefits,
  description: { uncertainty: reportSchema.describe("The plausible refits of the model") },
  describe: (refits) => ({ uncertainty: refits }),
});

const LINKS = [Link.Identity, Link.Logistic, Link.Softmax];

function checkRefits(posterior: Posterior, { features, model }: Bundle): void {
  const { centres, spreads, slots, deviations, noises, noise, refits } = posterior;
  ensure(
    model !== undefined && familyOf(model) === Family.Linear && LINKS.includes(model.link),
    "it has refits but no regression",
  );
  ensure(
    [centres, spreads].every(({ length }) => length === features.length) &&
      centres.every(Number.isFinite) &&
      spreads.every((spread) => spread > 0 && spread < Infinity) &&
      slots.length === features.reduce((sum, feature) => sum + caseCount(feature), 0) &&
      features.every((feature, f) => caseCount(feature) === cellCount(model.forest.cutCounts[f])) &&
      slots.every((slot) => slot >= UNSEEN),
    "its refits' terms do not fit its features",
  );
  const isValue = model.link === Link.Identity;
  ensure(
    deviations.length === slotCount(posterior) * model.start.length * refits &&
      noises.length === (isValue ? refits : 0) &&
      (noise !== undefined) === isValue,
    "its refits have the wrong size",
  );
  ensure(
    deviations.every(Number.isFinite) && noises.every((own) => own >= 0 && own < Infinity),
    "a refit's weight is not a number",
  );
}
