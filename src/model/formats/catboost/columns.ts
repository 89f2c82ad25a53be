// CatBoost numbers its numeric and its categorical features apart. This file turns both into the model's inputs.

import { nextDown } from "../../../core/float.ts";
import type { ModelInput, SourceQuestion } from "../../source.ts";
import { lastRoundingBelow } from "../float32.ts";
import { checkLimit } from "../refusals.ts";
import { damaged, type Features } from "./file.ts";

/** One of CatBoost's yes-or-no questions, as a test and the side on which the answer is yes. */
export interface Condition {
  test: SourceQuestion;
  yesLeft: boolean;
}

export class Columns {
  readonly count: number;
  readonly #features: Features;
  /** By categorical input, the hashes that the file shows the model to tell from an unseen category. */
  readonly #known = new Map<number, Set<number>>();

  constructor(features: Features) {
    const { float_features: numbers, categorical_features: categories } = features;
    this.count = numbers.length + categories.length;
    this.#features = features;
    checkLimit("inputs", this.count);
    const places = new Set([...numbers, ...categories].map(({ flat_feature_index: place }) => place));
    const inOrder = [numbers, categories].every((own) =>
      own.every(({ feature_index }, at) => feature_index === at),
    );
    if (
      this.count === 0 ||
      !inOrder ||
      places.size < this.count ||
      [...places].some((place) => place >= this.count)
    ) {
      throw damaged("its features are not numbered from 0 without a gap");
    }
    for (const { flat_feature_index, values } of categories)
      this.#known.set(flat_feature_index, new Set(values));
  }

  /** Whether a number, as a float32, is over a border. */
  above({ float_feature_index, border }: { float_feature_index: number; border: number }): Condition {
    const feature = this.#features.float_features[float_feature_index];
    if (!feature) throw damaged(`it tests numeric feature ${float_feature_index}, which it does not have`);
    const missingLeft = !(feature.has_nans && feature.nan_value_treatment === "AsTrue");
    // Rounding is symmetric, so the values over a border mirror those below its negative.
    const atMost = nextDown(-lastRoundingBelow(-border));
    return {
      test: { kind: "threshold", input: feature.flat_feature_index, atMost, missingLeft },
      yesLeft: false,
    };
  }

  /** Whether a category has a hash. */
  equals({ cat_feature_index, value }: { cat_feature_index: number; value: number }): Condition {
    const input = this.categoricalInput(cat_feature_index, [value]);
    return { test: { kind: "set", input, codes: [value], missingLeft: false }, yesLeft: true };
  }

  /** The input that a categorical feature is, with a note of some hashes that the model knows there. */
  categoricalInput(index: number, hashes: readonly number[] = []): number {
    const input = this.#features.categorical_features[index]?.flat_feature_index;
    const known = this.#known.get(input);
    if (!known) throw damaged(`it tests categorical feature ${index}, which it does not have`);
    for (const hash of hashes) known.add(hash);
    return input;
  }

  /** The inputs, once the trees have been read. A table without names gives ids that are empty, or are its places. */
  describe(): { inputs: ModelInput[]; named: boolean } {
    const { float_features, categorical_features, cat_features_hash } = this.#features;
    const ids = [...float_features, ...categorical_features]
      .sort((a, b) => a.flat_feature_index - b.flat_feature_index)
      .map(({ feature_id }) => feature_id);
    const named = ids.some((id, input) => id !== "" && id !== String(input));
    const names = ids.map((id, input) => (named && id) || `f${input}`);
    if (new Set(names).size < names.length) throw damaged("two of its features share a name");
    const texts = cat_features_hash.map(({ value }) => value);
    const inputs = names.map((name, input) => {
      const known = this.#known.get(input);
      return known ? { name, categorical: { hashed: { known: [...known], texts } } } : { name };
    });
    return { inputs, named };
  }
}
