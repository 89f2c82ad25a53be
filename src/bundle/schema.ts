import * as z from "zod";
import { ElsewiseError } from "../core/errors.ts";
import { type Constraints, checkConstraints, constraintsSchema } from "../table/constraints.ts";
import { type Feature, featureSchema } from "../table/feature.ts";
import { checkLinks, type FeatureLink, linksSchema } from "../table/links.ts";
import { RowCodec } from "../table/row-codec.ts";
import { damaged, ensure } from "./container.ts";
import { defineSections } from "./sections.ts";

/** The user's columns and classes, and the rules that every plan keeps. */
export interface Schema {
  features: Feature[];
  classes?: string[];
  constraints: Constraints;
  links?: FeatureLink[];
}

export const schemaLayout = defineSections(
  "schema",
  z.object({
    features: z.array(featureSchema),
    classes: z.array(z.string()).optional(),
    constraints: constraintsSchema,
    links: linksSchema.optional(),
  }),
  {},
);

export function checkSchema({ features, constraints, links = [] }: Schema): void {
  ensure(features.length > 0, "it has no features");
  checkNames(features);
  try {
    const codec = new RowCodec(features);
    checkConstraints(constraints, codec);
    checkLinks(links, codec);
  } catch (error) {
    throw error instanceof ElsewiseError ? damaged(`its rule at "${error.field}" fits no feature`) : error;
  }
}

export function checkNames(features: readonly Feature[]): void {
  ensure(new Set(features.map(({ name }) => name)).size === features.length, "two features share a name");
}
