import * as z from "zod";
import { type AutoencoderFit, autoencoderPart } from "../capabilities/autoencoder/part.ts";
import { type OutcomeFit, outcomePart } from "../capabilities/outcome/part.ts";
import { type Curvature, curvaturePart } from "../capabilities/robust/part.ts";
import { type TreeFit, treePart } from "../capabilities/tree/part.ts";
import { type DistributionFit, distributionPart } from "../capabilities/uncertainty/distribution-part.ts";
import { type Posterior, posteriorPart } from "../capabilities/uncertainty/refits-part.ts";
import type { FlatModel, FlatRegions } from "../kernel/layout.ts";
import { type Constraints, constraintsSchema } from "../table/constraints.ts";
import { type Feature, featureSchema } from "../table/feature.ts";
import { type FeatureLink, linksSchema } from "../table/links.ts";
import { checkBundle } from "./check.ts";
import { readContainer, type Sections, writeContainer } from "./container.ts";
import { checkLimits } from "./limits.ts";
import { modelPart } from "./model-part.ts";
import { definePart } from "./part.ts";
import { type KeptRows, rowsPart } from "./rows-part.ts";

/** The user's columns and classes, and the rules that every plan keeps. */
export interface Schema {
  features: Feature[];
  classes?: string[];
  constraints: Constraints;
  links?: FeatureLink[];
}

/** Everything that operations read. Only the schema is always there. */
export interface Bundle extends Schema {
  model?: FlatModel;
  regions?: FlatRegions;
  rows?: KeptRows;
  curvature?: Curvature;
  outcome?: OutcomeFit;
  tree?: TreeFit;
  posterior?: Posterior;
  distribution?: DistributionFit;
  autoencoder?: AutoencoderFit;
}

const schemaPart = definePart(
  "schema",
  z.object({
    features: z.array(featureSchema),
    classes: z.array(z.string()).optional(),
    constraints: constraintsSchema,
    links: linksSchema.optional(),
  }),
  {},
);

const regionsPart = definePart(
  "regions",
  z.object({ count: z.int().min(1), rows: z.int(), thinned: z.boolean() }),
  {
    words: Int32Array,
    classes: Int32Array,
    outputs: Float64Array,
  },
);

/** Over a `base`, its other sections are kept as they are, even those that only a later release knows. */
export async function encodeBundle(bundle: Bundle, base?: Uint8Array | ArrayBuffer): Promise<Uint8Array> {
  const { model, regions } = bundle;
  const sections: Sections = base ? await readContainer(base) : new Map();
  schemaPart.write(sections, bundle);
  if (model) modelPart.write(sections, model);
  if (regions) regionsPart.write(sections, regions);
  if (bundle.rows) rowsPart.write(sections, bundle.rows);
  if (bundle.curvature) curvaturePart.write(sections, bundle.curvature);
  if (bundle.outcome) outcomePart.write(sections, bundle.outcome);
  if (bundle.posterior) posteriorPart.write(sections, bundle.posterior);
  if (bundle.distribution) distributionPart.write(sections, bundle.distribution);
  if (bundle.tree) treePart.write(sections, bundle.tree);
  if (bundle.autoencoder) autoencoderPart.write(sections, bundle.autoencoder);
  return writeContainer(sections);
}

/** Reads a bundle and checks every index in it, so that the kernels need not. Unknown sections are passed over. */
export async function decodeBundle(bytes: Uint8Array | ArrayBuffer): Promise<Bundle> {
  const sections = await readContainer(bytes);
  const bundle: Bundle = schemaPart.read(sections);
  if (modelPart.isIn(sections)) bundle.model = modelPart.read(sections);
  if (regionsPart.isIn(sections)) bundle.regions = regionsPart.read(sections);
  if (rowsPart.isIn(sections)) bundle.rows = rowsPart.read(sections);
  if (curvaturePart.isIn(sections)) bundle.curvature = curvaturePart.read(sections);
  if (outcomePart.isIn(sections)) bundle.outcome = outcomePart.read(sections);
  if (posteriorPart.isIn(sections)) bundle.posterior = posteriorPart.read(sections);
  if (distributionPart.isIn(sections)) bundle.distribution = distributionPart.read(sections);
  if (treePart.isIn(sections)) bundle.tree = treePart.read(sections);
  if (autoencoderPart.isIn(sections)) bundle.autoencoder = autoencoderPart.read(sections);
  checkBundle(bundle);
  if (bundle.model) checkLimits(bundle.model, "bundle");
  return bundle;
}
