import * as z from "zod";
import { checkLimits } from "../bundle/limits.ts";
import { ElsewiseError } from "../core/errors.ts";
import { fields, validate } from "../core/validate.ts";
import { codingOf } from "../model/coding.ts";
import { readModel } from "../model/formats/index.ts";
import { assemble } from "../pack/assemble.ts";
import { findColumn } from "../pack/bind.ts";
import { type FeaturesFile, readFeaturesFile } from "../pack/features-file.ts";
import { checkPredictions } from "../pack/feeding/check-predictions.ts";
import { feedModel } from "../pack/feeding/fed-model.ts";
import { checkLabelFit } from "../pack/feeding/label-fit.ts";
import { warnOfSteps } from "../pack/feeding/scaling.ts";
import { warnOfSparseness } from "../pack/feeding/sparse-signs.ts";
import { fileSchema } from "../pack/file-option.ts";
import { disclosureFields } from "../pack/kept-rows.ts";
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
  /**
   * The column of `data` with your own model's output for each row: its value, its class or its last class's
   * probability, or else a column for each class's. Packing fails unless the bundle gives the same.
   */
  predictions?: string | string[];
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
  predictions: z.union([z.string(), z.array(z.string()).min(1)]).optional(),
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
  return packTable({ ...options, features: readFeaturesFile(options.features) }, async () =>
    data === undefined ? undefined : readTable(data),
  );
}

/** Packs with a table from any reader. It is read last, so that a fault in a smaller file is reported at once. */
export async function packTable(
  options: Omit<PackOptions, "data" | "features"> & { features: FeaturesFile },
  read: () => Promise<Table | undefined>,
): Promise<Uint8Array> {
  const { features: file, onWarning = () => {} } = options;
  const source = await readModel(options.model);
  const whole = await read();
  const stray = (["maxRegions", "sampleRows", "realPlans"] as const).find((name) => options[name]);
  if (!whole && stray) {
    const message = `${stray} concerns the rows of a table, but there is no table. Give the data too.`;
    throw new ElsewiseError("invalid-request", stray, message);
  }
  const predicted = [options.predictions ?? []].flat().map((name) => findColumn(whole, name, "predictions"));
  const table = whole && { ...whole, columns: whole.columns.filter((column) => !predicted.includes(column)) };
  const fed = feedModel(source, { table, file, label: options.label }, onWarning);
  const { features, classes, constraints, links, model, bindings, rows, label } = fed;
  const schema = { features, classes, constraints, links };
  checkLimits(model, "model");
  // Only the compiled model tells whether an unlisted category in a rule is one that it could take.
  checkConstraints(schema.constraints, new RowCodec(schema.features, codingOf(model)));
  if (table && rows && predicted.length > 0) {
    model.checked = await checkPredictions(predicted, rows, {
      table,
      fed,
      refeed: (change) => feedModel(source, { table, file: change(file), label: options.label }, () => {}),
    });
  } else {
    if (file.feeding.sparse === undefined) await warnOfSparseness(fed, onWarning);
    warnOfSteps(fed, onWarning);
  }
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
