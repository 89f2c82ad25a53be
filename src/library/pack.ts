import * as z from "zod";
import { checkLimits } from "../bundle/limits.ts";
import { ElsewiseError } from "../core/errors.ts";
import { fields, validate } from "../core/validate.ts";
import { codingOf } from "../model/coding.ts";
import { compileModel } from "../model/compile.ts";
import { readModel } from "../model/formats/index.ts";
import { assemble } from "../pack/assemble.ts";
import { bindModel } from "../pack/bind.ts";
import { readFeaturesFile } from "../pack/features-file.ts";
import { fileSchema } from "../pack/file-option.ts";
import { disclosureFields } from "../pack/kept-rows.ts";
import { checkLabelFit } from "../pack/label-fit.ts";
import { checkConstraints } from "../table/constraints.ts";
import { readTable } from "../table/read-table.ts";
import { RowCodec } from "../table/row-codec.ts";
import type { Table } from "../table/table.ts";
import { encodeBundle, packSteps } from "./bundles.ts";

export interface PackOptions {
  /** A model file's text or bytes. The format is recognised from the content. */
  model: string | Uint8Array | ArrayBuffer;
  /** A CSV, TSV or JSON Lines file's text or bytes, usually the training rows. Unused columns are ignored. */
  data?: string | Uint8Array | ArrayBuffer;
  /** Overrides what is inferred from `data`, field by field: the content of a features.json, parsed or not. */
  features?: object | string;
  /** The column of `data` that the model predicts. It names the classes and gives the loss, and a poor fit to it brings a warning. */
  label?: string;
  /** The most live regions to keep. By default, as many as fit in 12 MB. */
  maxRegions?: number;
  /** How many rows of `data` to publish through `describe` and the playground. None by default. */
  sampleRows?: number;
  /** Lets a service give any caller a row of `data` as a plan. Otherwise that takes the admin token. */
  realPlans?: boolean;
  /** Hears of anything doubtful that does not stop the packing. */
  onWarning?: (message: string) => void;
  /** Hears how many of the table's rows have been dealt with. */
  onProgress?: (done: number, total: number) => void;
}

const listener = z.custom((value) => typeof value === "function", { error: "must be a function." });

const optionsSchema = fields({
  model: fileSchema,
  data: fileSchema.optional(),
  features: z.unknown().optional(),
  label: z.string().optional(),
  maxRegions: z.int().min(1).optional(),
  ...disclosureFields,
  onWarning: listener.optional(),
  onProgress: listener.optional(),
});

/**
 * Turns a trained model and its table into a bundle: the one file that every operation needs.
 *
 * @example
 * const bundle = await pack({ model: await readFile("model.json"), data: await readFile("train.csv"), label: "Risk" });
 */
export async function pack(options: PackOptions): Promise<Uint8Array> {
  validate(optionsSchema, options, "invalid-request", "the options of pack");
  const { data } = options;
  return packTable(options, async () => (data === undefined ? undefined : readTable(data)));
}

/** Packs with a table from any reader. It is read last, so that a fault in a smaller file is reported at once. */
export async function packTable(
  options: Omit<PackOptions, "data">,
  read: () => Promise<Table | undefined>,
): Promise<Uint8Array> {
  const { onWarning = () => {} } = options;
  const source = await readModel(options.model);
  const file = readFeaturesFile(options.features);
  const table = await read();
  const stray = (["maxRegions", "sampleRows", "realPlans"] as const).find((name) => options[name]);
  if (!table && stray) {
    const message = `${stray} concerns the rows of a table, but there is no table. Give the data too.`;
    throw new ElsewiseError("invalid-request", stray, message);
  }
  const { bindings, rows, label, ...schema } = bindModel(
    source,
    { table, file, label: options.label },
    onWarning,
  );
  const model = compileModel(source, schema.features, bindings);
  checkLimits(model, "model");
  // Only the compiled model tells whether an unlisted category in a rule is one that it could take.
  checkConstraints(schema.constraints, new RowCodec(schema.features, codingOf(model)));
  if (rows && label) await checkLabelFit(model, rows, label, onWarning);
  return encodeBundle(
    await assemble(
      schema,
      model,
      rows,
      { source, bindings, labelOf: label?.read },
      { ...options, steps: packSteps },
    ),
  );
}
