import * as z from "zod";
import { type KeptRows, keptRow } from "../bundle/rows-part.ts";
import { autoencoderReportSchema } from "../capabilities/autoencoder/part.ts";
import { outcomeReportSchema } from "../capabilities/outcome/part.ts";
import { curvatureFactsSchema } from "../capabilities/robust/part.ts";
import { distributionReportSchema } from "../capabilities/uncertainty/distribution-part.ts";
import { posteriorReportSchema } from "../capabilities/uncertainty/refits-part.ts";
import { fields } from "../core/validate.ts";
import type { Engine } from "../engine/engine.ts";
import type { Operation } from "../engine/operation.ts";
import { treesOf } from "../kernel/layout.ts";
import { constraintsSchema } from "../table/constraints.ts";
import { featureSchema } from "../table/feature.ts";
import { linksSchema } from "../table/links.ts";
import { type Instance, namedInstanceSchema, type RowCodec } from "../table/row-codec.ts";

const request = fields({}).optional();

const answer = z.object({
  features: z.array(featureSchema).describe("In the model's order"),
  classes: z.array(z.string()).optional(),
  constraints: constraintsSchema.describe("Packed into the bundle; a request can only add to them"),
  links: linksSchema.optional().describe("Packed into the bundle, where it has any"),
  operations: z.array(z.string()).describe("What this bundle can be asked"),
  model: z.object({ format: z.string(), kind: z.string(), trees: z.int() }).optional(),
  regions: z
    .object({ count: z.int(), rows: z.int(), thinned: z.boolean() })
    .optional()
    .describe("The live regions, and the number of rows of the table that they came from"),
  robustness: curvatureFactsSchema
    .optional()
    .describe("Present where recourse can be asked for robust plans"),
  samples: z
    .array(namedInstanceSchema)
    .optional()
    .describe("Rows of the table, where the bundle's maker chose to publish some"),
  outcome: outcomeReportSchema
    .optional()
    .describe("The quantile fit, whose features outcome and treatment take"),
  uncertainty: posteriorReportSchema.optional().describe("The plausible refits of the model"),
  distribution: distributionReportSchema.optional().describe("The column that distribution tells of"),
  autoencoder: autoencoderReportSchema
    .extend({
      judgesPlans: z
        .boolean()
        .describe("Whether it has the model's features, so that plans have a typicality"),
    })
    .optional()
    .describe("The forest autoencoder, whose features encode and decode take"),
});

export type Description = z.infer<typeof answer>;

/** `served` names the operations that a bundle offers, which only the whole list can tell. */
export function describeOperation(
  served: (engine: Engine) => string[],
): Operation<z.infer<typeof request>, Description> {
  return {
    summary: "List a bundle's features, classes and operations",
    request,
    answer,
    refusal: () => undefined,
    run: (engine) => {
      const { features, classes, constraints, links = [], model, regions, rows, outcome } = engine.bundle;
      const { posterior, distribution, curvature, autoencoder } = engine.bundle;
      return structuredClone({
        features,
        ...(classes && { classes }),
        constraints,
        ...(links.length > 0 && { links }),
        operations: served(engine),
        ...(model && {
          model: {
            format: model.format,
            kind: model.kind,
            trees: treesOf(model).treeRoots.length,
          },
        }),
        ...(regions && { regions: { count: regions.count, rows: regions.rows, thinned: regions.thinned } }),
        ...(curvature && { robustness: curvatureFactsSchema.parse(curvature) }),
        ...(rows && rows.published > 0 && { samples: samplesOf(rows, engine.codec) }),
        ...(outcome && { outcome: outcomeReportSchema.parse(outcome) }),
        ...(posterior && { uncertainty: posteriorReportSchema.parse(posterior) }),
        ...(distribution && { distribution: distributionReportSchema.parse(distribution) }),
        ...(autoencoder && {
          autoencoder: { ...autoencoderReportSchema.parse(autoencoder), judgesPlans: engine.judgesPlans },
        }),
      });
    },
  };
}

function samplesOf(rows: KeptRows, codec: RowCodec): Instance[] {
  return Array.from({ length: rows.published }, (_, row) =>
    codec.name(Array.from(keptRow(rows, row), (entry, f) => codec.decodeValue(f, entry))),
  );
}
