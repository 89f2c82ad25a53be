import { quote } from "../../../core/errors.ts";
import type { Category } from "../../../table/feature.ts";
import type { ModelInput } from "../../source.ts";
import { checkLimit } from "../refusals.ts";
import { damaged, type Encoding, isBefore, type Learner, type Version } from "./file.ts";

/** The model's columns, with the names of their categories where the file has them, as it may since 3.1. */
export function readInputs(
  learner: Learner,
  version: Version,
  encodings: readonly Encoding[] = [],
): ModelInput[] {
  const { feature_names: names, feature_types: types } = learner;
  const count = learner.learner_model_param.num_feature;
  checkLimit("inputs", count);
  if (count === 0) throw damaged("it has no inputs");
  if (names.length > 0 && names.length !== count)
    throw damaged(`it has ${names.length} names for ${count} inputs`);
  if (new Set(names).size < names.length) throw damaged("two of its inputs have the same name");

  return Array.from({ length: count }, (_, index) => {
    const name = names[index] ?? `f${index}`;
    const encoding = encodings.at(index);
    const categories = encoding && readCategories(encoding, name, version);
    if (categories) return { name, categorical: { categories } };
    return types[index] === "c" ? { name, categorical: {} } : { name };
  });
}

function readCategories(
  { offsets, values }: Encoding,
  input: string,
  version: Version,
): Category[] | undefined {
  if (values.length === 0) return undefined;
  if (!offsets) return values;
  // Before 3.4, XGBoost counts the offsets of pandas's names in characters, then keeps only that many bytes. Names
  // outside ASCII are thus cut in the wrong places, in a way that may still decode, and only the codes can be trusted.
  if (isBefore(version, 3, 4) && values.some((byte) => byte < 0 || byte > 0x7f)) return undefined;

  const [bytes, decoder] = [Uint8Array.from(values), new TextDecoder()];
  const ordered = offsets.every((offset, index) => offset >= (offsets[index - 1] ?? 0));
  const names = ordered
    ? offsets.slice(1).map((end, index) => decoder.decode(bytes.subarray(offsets[index], end)))
    : [];
  if (names.join("") === decoder.decode(bytes) && new Set(names).size === names.length) return names;
  throw damaged(`the names of the categories of ${quote(input)} cannot be told apart`);
}
