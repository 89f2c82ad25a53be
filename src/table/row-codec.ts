import * as z from "zod";
import { ElsewiseError, list, quote, suggest } from "../core/errors.ts";
import { byName } from "../core/validate.ts";
import type { Category, CategoryFeature, Feature } from "./feature.ts";
import type { HashedLevels } from "./hashed-levels.ts";
import { infiniteEntry, isInfinite, spellInfinite } from "./infinity.ts";
import { fold, isMissing, truthOf, truthSpellings } from "./spelling.ts";

/** One cell of a row. `null` is missing. */
export const valueSchema = z.union([z.number(), z.string(), z.boolean(), z.null()]);
export type Value = z.infer<typeof valueSchema>;

/** A row by feature name. */
export type Instance = Record<string, Value>;

export const namedInstanceSchema = byName(valueSchema).meta({ id: "Instance" });

/**
 * An instance as a request gives it. Only its shape is checked here: the codec checks each value against its
 * feature, which takes less time and gives a better message.
 */
export const instanceSchema = z
  .custom<Readonly<Instance> | readonly Value[]>((value) => typeof value === "object" && value !== null, {
    error: "must be an object of values by feature name, or a list of them in the order of the features.",
  })
  .meta({
    type: ["object", "array"],
    additionalProperties: { type: ["number", "string", "boolean", "null"] },
    items: { type: ["number", "string", "boolean", "null"] },
    description: "Values by feature name, or in the order of the features. null is missing.",
  });

/** What a model asks of its rows, by the places of its features. */
export interface Coding {
  /** The features that must not be missing. */
  required: ReadonlySet<number>;
  /** The categories that it knows by their hashes. */
  hashed: ReadonlyMap<number, HashedLevels>;
  takesInfinity: boolean;
  /** The feature that is added to its score, and whether by its logarithm. */
  offset?: { feature: number; isExposure: boolean };
}

/**
 * Turns instances into rows and back. A row holds a double for each feature, in order: a number as it is,
 * a category as its place in the feature's list (past its end for an unlisted one), and NaN for missing.
 */
export class RowCodec {
  readonly features: readonly Feature[];
  readonly #indexes: Map<string, number>;
  readonly #levels: (Map<string, number> | undefined)[];
  readonly #coding?: Coding;
  /** Whether any finite number is its own entry. */
  readonly #isPlain: boolean[];

  constructor(features: readonly Feature[], coding?: Coding) {
    this.features = features;
    this.#coding = coding;
    this.#indexes = new Map(features.map(({ name }, index) => [name, index]));
    this.#levels = features.map((feature) =>
      feature.type === "category"
        ? new Map(feature.categories.map((category, level) => [String(category), level]))
        : undefined,
    );
    this.#isPlain = features.map(
      ({ type, missing }, index) => type !== "category" && !missing && index !== coding?.offset?.feature,
    );
  }

  /** The place in a row of the feature with this name. */
  indexOf(name: string, field: string): number {
    const index = this.#indexes.get(name);
    if (index !== undefined) return index;
    const message = `${quote(name)} is not a feature. ${suggest(name, [...this.#indexes.keys()])}`;
    throw new ElsewiseError("unknown-feature", field, message);
  }

  /** An instance's values in the order of the features. Every feature must be given, and nothing else. */
  order(instance: Readonly<Instance> | readonly Value[], field: string): readonly Value[] {
    const { features } = this;
    if (isList(instance)) {
      if (instance.length === features.length) return instance;
      const names = list(features.map(({ name }) => name));
      const message = `${field} has ${instance.length} values, but there are ${features.length} features: ${names}.`;
      throw new ElsewiseError("invalid-request", field, message);
    }
    const values = new Array<Value | undefined>(features.length).fill(undefined);
    for (const name of Object.keys(instance)) {
      values[this.#indexes.get(name) ?? this.indexOf(name, `${field}.${name}`)] = instance[name];
    }
    if (values.every((value) => value !== undefined)) return values;
    const absent = features.filter((_, index) => values[index] === undefined).map(({ name }) => name);
    const message = `${field} lacks ${list(absent)}. Give null for a value that is missing.`;
    throw new ElsewiseError("invalid-request", `${field}.${absent[0]}`, message);
  }

  /** Writes values that are in the order of the features into `row`. */
  encode(values: readonly Value[], row: Float64Array, field: string): void {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      const plain = typeof value === "number" && Number.isFinite(value) && this.#isPlain[index];
      row[index] = plain ? value : this.encodeValue(index, value, `${field}.${this.features[index].name}`);
    }
  }

  encodeValue(index: number, value: Value, field: string): number {
    const feature = this.features[index];
    if (index === this.#coding?.offset?.feature)
      checkOffset(feature.name, value, this.#coding.offset.isExposure, field);
    if (value === null || feature.missing?.some((code) => code === value || String(code) === value)) {
      if (!this.#coding?.required.has(index)) return Number.NaN;
      const message = `${quote(feature.name)} is missing, and this model cannot score a missing value there. Give one, or train the model behind an imputer.`;
      throw new ElsewiseError("invalid-request", field, message);
    }
    if (feature.type === "category" && isScalar(value)) {
      return this.#levels[index]?.get(String(value)) ?? this.#encodeUnlisted(index, feature, value, field);
    }
    if (typeof value === "number" && Number.isFinite(value)) return value;
    const infinite = feature.type !== "category" && this.#coding?.takesInfinity && infiniteEntry(value);
    if (infinite) return infinite;
    const wanted = feature.type === "category" ? "a category" : "a finite number";
    const message = `${quote(feature.name)} must be ${wanted} or null, but is ${quote(value)}.`;
    throw new ElsewiseError("invalid-request", field, message);
  }

  /** As `encodeValue`, for a choice such as a treatment, where a blank or "NA" cannot stand for a missing value. */
  encodeChoice(index: number, value: Value, field: string): number {
    const entry = this.encodeValue(index, value, field);
    if (!Number.isNaN(entry)) return entry;
    const message = `${quote(value)} is not a category of ${quote(this.features[index].name)}, but stands for a missing value.`;
    throw new ElsewiseError("unknown-category", field, message);
  }

  /** The value that an entry of a row stands for. An unlisted category has lost its name, and is `null`. */
  decodeValue(index: number, entry: number): Category | null {
    const feature = this.features[index];
    if (Number.isNaN(entry)) return null;
    if (feature.type === "category") return feature.categories[entry] ?? null;
    return isInfinite(entry) && this.#coding?.takesInfinity ? spellInfinite(entry) : entry;
  }

  /** The instance that has these values, in the order of the features. */
  name(values: readonly Value[]): Instance {
    return Object.fromEntries(this.features.map(({ name }, index) => [name, values[index]]));
  }

  /** The entry for a category that is not spelt as the list spells it. */
  #encodeUnlisted(index: number, feature: CategoryFeature, value: Category | boolean, field: string): number {
    const { name, categories, open } = feature;
    const [text, hashed] = [String(value), this.#coding?.hashed.get(index)];
    const level = hashed?.find(text) ?? looseLevel(categories, text);
    if (level !== undefined) return level;
    if (open && hashed) return hashed.entryOf(text);
    if (isMissing(text.trim())) return this.encodeValue(index, null, field);
    // Without the model's coding, an open list of numbers may be one of hashed categories, which can be any text.
    const takesCodes = open && this.#coding && categories.every((category) => typeof category === "number");
    if (open && (!takesCodes || Number.isFinite(Number(text)))) return categories.length;
    const advice = takesCodes
      ? 'The model knows them only by number. Give the code, or pack it with "categories" in features, in the order of their codes.'
      : suggest(text, categories);
    const message = `${quote(value)} is not a category of ${quote(name)}. ${advice}`;
    throw new ElsewiseError("unknown-category", field, message);
  }
}

function checkOffset(name: string, value: Value, isExposure: boolean, field: string): void {
  if (typeof value === "number" && Number.isFinite(value) && (value > 0 || !isExposure)) return;
  const wanted = isExposure
    ? "an exposure, so it must be a number over 0"
    : "added to the score, so it must be a finite number";
  throw new ElsewiseError("invalid-request", field, `${quote(name)} is ${wanted}, but is ${quote(value)}.`);
}

function isList(instance: Readonly<Instance> | readonly Value[]): instance is readonly Value[] {
  return Array.isArray(instance);
}

function isScalar(value: unknown): boolean {
  return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

/** The one category that differs only in case or padding, is the same number, or is another word for true or false. */
function looseLevel(categories: readonly Category[], text: string): number | undefined {
  const folded = fold(text);
  const amount = folded === "" ? Number.NaN : Number(folded);
  const truth = truthSpellings(categories.map(String)) && (truthOf(folded) ?? amount);
  const alike = categories.filter((category) =>
    typeof category === "number"
      ? category === amount
      : fold(category) === folded || (truth !== undefined && truthOf(category) === truth),
  );
  return alike.length === 1 ? categories.indexOf(alike[0]) : undefined;
}
