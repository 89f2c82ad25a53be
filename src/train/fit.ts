import * as z from "zod";
import type { Bundle } from "../bundle/bundle.ts";
import { isArrayBuffer } from "../bundle/container.ts";
import { ElsewiseError } from "../core/errors.ts";
import { fields, validate } from "../core/validate.ts";
import { type DeviceName, openDevice } from "../fit/device.ts";
import type { Method } from "../fit/method.ts";
import { functionSchema, type Listeners, listenerFields, Session } from "../fit/session.ts";
import { decodeBundle, encodeBundle, packSteps } from "../library/bundles.ts";
import { readFeaturesFile } from "../pack/features-file.ts";
import { fileSchema } from "../pack/file-option.ts";
import { readTable } from "../table/read-table.ts";
import type { Table } from "../table/table.ts";
import { type MethodName, methodList, methods } from "./methods.ts";

interface CommonOptions extends Listeners {
  /** Overrides what is inferred from `data`, field by field: the content of a features.json, parsed or not. */
  features?: object | string;
  /** A bundle to add the fit to, in place of any such fit that it has. */
  onto?: Uint8Array | ArrayBuffer;
  /** On one device and release of Node, the same seed gives the same bytes. 0 by default. */
  seed?: number;
  /** Hears of anything doubtful that does not stop the fit. */
  onWarning?: (message: string) => void;
}

type OwnOptions<Name extends MethodName> = z.infer<z.ZodObject<(typeof methods)[Name]["options"]>>;

/** The options of `fit` but for the table. */
export type FitSettings = CommonOptions &
  { [Name in MethodName]: { method: Name } & OwnOptions<Name> }[MethodName];

export type FitOptions = FitSettings & {
  /** A CSV, TSV or JSON Lines file's text or bytes. */
  data: string | Uint8Array | ArrayBuffer;
};

const SUBJECT = "the options of fit";

const isBytes = (value: unknown): boolean => ArrayBuffer.isView(value) || isArrayBuffer(value);

const methodField = z.enum(methodList.map(([name]) => name));
const commonFields = {
  method: methodField,
  features: z.unknown().optional(),
  onto: z.custom(isBytes, { error: "must be a bundle's bytes." }).optional(),
  seed: z.int().optional(),
  onWarning: functionSchema.optional(),
  ...listenerFields,
};

/**
 * Learns from a table, and gives a bundle that `load` can answer from anywhere.
 *
 * @example
 * const bundle = await fit({ method: "quantile", data: await readFile("trial.csv"), treatment: "Dose", outcome: "Pain" });
 * const { quantile, outcomes } = (await load(bundle)).outcome({ instance, treatments: [0, 10, 20] });
 */
export async function fit(options: FitOptions): Promise<Uint8Array> {
  checkOptions(options, { data: fileSchema });
  const { data, ...settings } = options;
  return fitTable(settings, async () => readTable(data));
}

/** Fits a table from any reader. It is read last, so that a fault in anything else is reported at once. */
export async function fitTable(settings: FitSettings, read: () => Promise<Table>): Promise<Uint8Array> {
  const method = checkOptions(settings);
  const { seed = 0, onWarning: warn = () => {} } = settings;
  const { device = "cpu" } = settings as { device?: DeviceName };
  settings.signal?.throwIfAborted();
  const file = readFeaturesFile(settings.features);
  const [fed] = Object.keys(file.feeding);
  if (fed) {
    const message = `"${fed}" says how a model was fed, and is for pack. A fit has no use for it. Remove it from the features file.`;
    throw new ElsewiseError("invalid-features", fed, message);
  }
  const onto = settings.onto && (await decodeBundle(settings.onto));
  const session = new Session(await openDevice(device), seed, settings);
  const table = await read();
  for (const warning of table.warnings) warn(warning);

  const learnt = await method.run({ ...settings }, { table, file, onto, session, warn, packSteps });
  return onto ? encodeBundle(addedTo(onto, learnt), settings.onto) : encodeBundle(learnt);
}

/** Checks the common options, those of the method that they name, and any `more`. Gives that method. */
export function checkOptions(options: unknown, more: z.ZodRawShape = {}): Method {
  const named = validate(z.object({ method: methodField }), options, "invalid-request", SUBJECT);
  const method: Method = methods[named.method];
  validate(fields({ ...commonFields, ...method.options, ...more }), options, "invalid-request", SUBJECT);
  return method;
}

/** What to write over `onto`. A bundle's features, classes and rules are its model's, so only a model brings new ones. */
function addedTo(onto: Bundle, learnt: Bundle): Bundle {
  const { features, classes, constraints, links } = learnt.model ? learnt : onto;
  if (!(onto.model && learnt.model)) return { ...learnt, features, classes, constraints, links };
  const message = "This method makes a model, and the bundle to add it to has one. Fit without onto.";
  throw new ElsewiseError("invalid-request", "onto", message);
}
