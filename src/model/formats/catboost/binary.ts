// CatBoost's own format, .cbm, rewritten as the document that its JSON format has.
//
// After the signature come FlatBuffers, each behind its length: the model, and then a count and the tables of its
// statistics. The fields' places are those of model.fbs, features.fbs and ctr_data.fbs in CatBoost's source.
import { quote } from "../../../core/errors.ts";
import { toStrictJson } from "../python-json.ts";
import { unsupported } from "../refusals.ts";
import { readCounts, readStatistic } from "./binary-statistics.ts";
import { type BinarySplit, readBinaryTrees } from "./binary-trees.ts";
import { damaged } from "./file.ts";
import { FlatTable } from "./flat-table.ts";

const SIGNATURE = "CBM1";
const VERSION = "FlabuffersModel_v1";
const NAN_TREATMENTS = ["AsIs", "AsFalse", "AsTrue"];
/** The entries of the model's information that are JSON. */
const JSON_ENTRIES = ["params", "class_params", "multiclass_params"];

const CORE = { version: 0, model: 1, info: 2 };
const MODEL = {
  categories: 4,
  numbers: 5,
  oneHot: 6,
  statistics: 7,
  texts: 12,
  scale: 14,
  bias: 15,
  biases: 16,
  embeddings: 18,
};

export function isCatboostBinary(head: string): boolean {
  return head.startsWith(SIGNATURE);
}

export function parseBinary(bytes: Uint8Array): object {
  const parts = new Parts(bytes.subarray(SIGNATURE.length));
  const core = parts.table();
  const version = core.text(CORE.version);
  if (version !== VERSION)
    throw unsupported(
      `The CatBoost model is in the format ${quote(version)}, which cannot be read. Save it with format="json".`,
    );
  const model = core.table(CORE.model);
  if (model.tables(MODEL.texts).length + model.tables(MODEL.embeddings).length > 0) {
    throw unsupported(
      "The CatBoost model has text or embedding features, which no plan can change. Train it on numbers and categories.",
    );
  }
  const features = readFeatures(model);
  const counts = features.ctrs.length > 0 && !parts.isAtEnd() ? parts.tables() : [];
  const biases = model.doubles(MODEL.biases);
  return {
    model_info: Object.fromEntries(core.tables(CORE.info).map(readEntry)),
    features_info: features,
    ctr_data: Object.fromEntries(counts.map(readCounts)),
    ...readBinaryTrees(model, splitsOf(features)),
    scale_and_bias: [model.double(MODEL.scale, 1), biases.length > 0 ? biases : model.double(MODEL.bias)],
  };
}

function readFeatures(model: FlatTable) {
  const oneHot = new Map(model.tables(MODEL.oneHot).map((own) => [own.int(0, -1), own.ints(1)]));
  return {
    float_features: model.tables(MODEL.numbers).map((own) => ({
      has_nans: own.byte(0) !== 0,
      feature_index: own.int(1, -1),
      flat_feature_index: own.int(2, -1),
      borders: own.floats(3),
      feature_id: own.text(4),
      nan_value_treatment: NAN_TREATMENTS[own.byte(5)],
    })),
    categorical_features: model.tables(MODEL.categories).map((own) => ({
      feature_index: own.int(0, -1),
      flat_feature_index: own.int(1, -1),
      feature_id: own.text(2),
      values: oneHot.get(own.int(0, -1)) ?? [],
    })),
    ctrs: model.tables(MODEL.statistics).map(readStatistic),
  };
}

/** A tree names a split by its place among every number's borders, every one-hot value, and every statistic's borders. */
function splitsOf(features: ReturnType<typeof readFeatures>): BinarySplit[] {
  return [
    ...features.float_features.flatMap(({ feature_index, borders }) =>
      borders.map((border) => ({ split_type: "FloatFeature", float_feature_index: feature_index, border })),
    ),
    ...features.categorical_features.flatMap(({ feature_index, values }) =>
      values.map((value) => ({ split_type: "OneHotFeature", cat_feature_index: feature_index, value })),
    ),
    ...features.ctrs.flatMap(({ borders }) => borders.map((border) => ({ split_type: "OnlineCtr", border }))),
  ].map((split, split_index) => ({ ...split, split_index }));
}

function readEntry(entry: FlatTable): [string, unknown] {
  const [key, text] = [entry.text(0), entry.text(1)];
  try {
    return [key, JSON_ENTRIES.includes(key) ? JSON.parse(toStrictJson(text)) : text];
  } catch {
    throw damaged(`its ${key} are not JSON`);
  }
}

class Parts {
  #rest: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#rest = bytes;
  }

  isAtEnd(): boolean {
    return this.#rest.length === 0;
  }

  table(): FlatTable {
    return FlatTable.root(this.#take(this.#size()));
  }

  tables(): FlatTable[] {
    const tables = [];
    for (let left = this.#size(); left > 0; left--) tables.push(this.table());
    return tables;
  }

  #size(): number {
    return this.#take(4).reduceRight((size, byte) => 256 * size + byte, 0);
  }

  #take(length: number): Uint8Array {
    if (length > this.#rest.length) throw damaged("it is cut off");
    const taken = this.#rest.subarray(0, length);
    this.#rest = this.#rest.subarray(length);
    return taken;
  }
}
