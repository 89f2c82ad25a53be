// What an autoencoder is fitted to: features, shuffled rows, and any forest that the user brings.
import type { Bundle } from "../../../bundle/bundle.ts";
import { ElsewiseError } from "../../../core/errors.ts";
import { shuffle } from "../../../core/random.ts";
import { declarationsOf } from "../../../fit/features.ts";
import { readFeatureColumns } from "../../../fit/labelled.ts";
import type { Materials } from "../../../fit/method.ts";
import type { FlatForest, FlatModel } from "../../../kernel/layout.ts";
import { compileModel } from "../../../model/compile.ts";
import { readModel } from "../../../model/formats/index.ts";
import { bindModel } from "../../../pack/bind.ts";
import type { Feature } from "../../../table/feature.ts";
import { readInstances } from "../../../table/instances.ts";
import { RowCodec } from "../../../table/row-codec.ts";
import type { AutoencoderOptions } from "./method.ts";

const LEAST_ROWS = 10;
/** Of a longer table, a sample of this many rows is used. */
const MOST_ROWS = 50_000;

export interface TrainingData {
  features: Feature[];
  /** Each row in `RowCodec`'s encoding. */
  rows: Float64Array[];
  brought?: { forest: FlatForest; source: string };
}

interface Reading extends Omit<TrainingData, "rows"> {
  read(row: number, into: Float64Array): void;
}

export async function readTrainingData(
  options: AutoencoderOptions,
  materials: Materials,
): Promise<TrainingData> {
  const { table, session } = materials;
  checkRowCount(table.rowCount, options.dimensions);
  const { read, ...data } = await readingOf(options, materials);
  const order = shuffle([...Array(table.rowCount).keys()], session.random).slice(0, MOST_ROWS);
  const width = data.features.length;
  const entries = new Float64Array(order.length * width);
  const rows = order.map((_, i) => entries.subarray(i * width, (i + 1) * width));
  for (const [i, row] of order.entries()) read(row, rows[i]);
  return { ...data, rows };
}

function checkRowCount(count: number, dimensions: number): void {
  if (count < LEAST_ROWS) {
    const message = `An autoencoder needs at least ${LEAST_ROWS} rows, but the table has ${count}. Add rows.`;
    throw new ElsewiseError("invalid-table", "data", message);
  }
  if (dimensions < count) return;
  const message = `${count} rows span at most ${count - 1} dimensions, not ${dimensions}. Ask for fewer, or add rows.`;
  throw new ElsewiseError("invalid-request", "dimensions", message);
}

async function readingOf({ forest, model }: AutoencoderOptions, materials: Materials): Promise<Reading> {
  const { onto } = materials;
  if (model !== undefined) {
    if (forest === undefined) return ofModelFile(model, materials);
    throw new ElsewiseError(
      "invalid-request",
      "forest",
      "forest and model both say which trees to use. Give one.",
    );
  }
  if (onto?.model) {
    const brought = forest === "onto" ? treesOf(onto.model, "forest") : undefined;
    return { ...ofBundle(onto, materials), brought };
  }
  if (forest !== "onto") return ofTable(materials);
  const message =
    'The forest "onto" is the model of the bundle to add to, and there is none. Give such a bundle as onto.';
  throw new ElsewiseError("invalid-request", "forest", message);
}

function ofTable(materials: Materials): Reading {
  const { table, file } = materials;
  const columns = readFeatureColumns(table.columns, declarationsOf(table, file.features), materials);
  if (columns.length === 0)
    throw new ElsewiseError("invalid-table", "data", "The table has no column to encode.");
  return {
    features: columns.map(({ feature }) => feature),
    read(row, into) {
      for (let f = 0; f < columns.length; f++) into[f] = columns[f].entries[row];
    },
  };
}

/** Beside a model, an autoencoder has the model's features, so that it can judge its plans. */
function ofBundle({ features }: Bundle, { table, file }: Materials): Reading {
  if (file.features.length > 0) {
    const message =
      "Beside a model, an autoencoder takes the model's features as they were packed. Leave out features.";
    throw new ElsewiseError("invalid-features", "features", message);
  }
  const { instance, line } = readInstances(table, features);
  const codec = new RowCodec(features);
  return {
    features,
    read(row, into) {
      try {
        codec.encode(codec.order(instance(row), "data"), into, "data");
      } catch (error) {
        if (!(error instanceof ElsewiseError)) throw error;
        throw new ElsewiseError("invalid-table", error.field, `Line ${line(row)}: ${error.message}`);
      }
    },
  };
}

async function ofModelFile(
  content: NonNullable<AutoencoderOptions["model"]>,
  { table, file, warn }: Materials,
): Promise<Reading> {
  const source = await readModel(content);
  const { features, bindings, rows } = bindModel(source, { table, file, plans: false }, warn);
  if (!rows) throw new Error("A model was bound to a table without reading its rows.");
  return { features, read: rows.read, brought: treesOf(compileModel(source, features, bindings), "model") };
}

function treesOf(
  { forest, format, kind, hyperplanes, combinations }: FlatModel,
  field: string,
): TrainingData["brought"] {
  if (forest.treeRoots.length > 0 && !hyperplanes && !combinations)
    return { forest, source: `${format}, ${kind}` };
  const found = hyperplanes || combinations ? "this model's test several at once" : "this model has none";
  const message = `An autoencoder needs trees whose splits each test one feature, and ${found}. Leave out ${field}, to grow a forest.`;
  throw new ElsewiseError("unsupported-model", field, message);
}
