import * as z from "zod";
import type { commonParts } from "../bundle/bundle.ts";
import type { DescribedBy } from "../bundle/part.ts";
import { fields } from "../core/validate.ts";
import { constraintsSchema } from "../table/constraints.ts";
import { featureSchema } from "../table/feature.ts";
import { linksSchema } from "../table/links.ts";
import { type Capability, operationsOf, partsOf } from "./capability.ts";
import type { Engine } from "./engine.ts";
import type { Operation } from "./operation.ts";

const request = fields({}).optional();

const common = z.object({
  features: z.array(featureSchema).describe("In the model's order"),
  classes: z.array(z.string()).optional(),
  constraints: constraintsSchema.describe("Packed into the bundle; a request can only add to them"),
  links: linksSchema.optional().describe("Packed into the bundle, where it has any"),
  operations: z.array(z.string()).describe("What this bundle can be asked"),
});

/** What is told of any bundle, and of these parts of capabilities. */
export type Description<Parts = never> = z.infer<typeof common> &
  DescribedBy<(typeof commonParts)[number] | Parts>;

export function describe(engine: Engine): Description {
  const { bundle, capabilities } = engine;
  const { features, classes, constraints, links = [] } = bundle;
  const served = operationsOf(capabilities).filter(([, operation]) => !operation.refusal(engine));
  const description = {
    features,
    ...(classes && { classes }),
    constraints,
    ...(links.length > 0 && { links }),
    operations: ["describe", ...served.map(([name]) => name)],
  };
  for (const part of partsOf(capabilities)) {
    const value = part.of(bundle);
    for (const [name, field] of Object.entries(value ? part.describe(value, bundle) : {}))
      Object.assign(description, { [name]: z.parse(part.description[name], field) });
  }
  return structuredClone(description);
}

/** `Parts` are those of the capabilities. */
export function describeOperation<Parts>(
  capabilities: readonly Capability[],
): Operation<z.infer<typeof request>, Description<Parts>> {
  const added = partsOf(capabilities).map(({ description }) => z.object(description).partial().shape);
  const operation: Operation<z.infer<typeof request>> = {
    summary: "List a bundle's features, classes and operations",
    request,
    answer: common.extend(Object.assign({}, ...added)),
    refusal: () => undefined,
    run: describe,
  };
  return operation as Operation<z.infer<typeof request>, Description<Parts>>;
}
