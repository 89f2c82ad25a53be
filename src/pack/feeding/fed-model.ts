// A model's file does not say how the model was fed. This joins the file to what the user says of that.
import { ElsewiseError, quote } from "../../core/errors.ts";
import type { FlatModel } from "../../kernel/layout.ts";
import { compileModel } from "../../model/compile.ts";
import type { SourceModel } from "../../model/source.ts";
import { mayBeSparse, withZerosMissing } from "../../model/sparse.ts";
import { type BindOptions, type BoundModel, bindModel } from "../bind.ts";
import type { Feeding } from "../features-file.ts";
import type { Warn } from "../slot.ts";

export interface FedModel extends BoundModel {
  source: SourceModel;
  model: FlatModel;
}

/** Binds a model to the user's columns, and compiles it. */
export function feedModel(source: SourceModel, options: BindOptions, warn: Warn): FedModel {
  const feeding = resolve(source, options.file.feeding);
  const bound = bindModel(source, { ...options, file: { ...options.file, feeding } }, warn);
  const fed = feeding.sparse
    ? withZerosMissing(source, bound.bindings)
    : { source, bindings: bound.bindings };
  const model = compileModel(fed.source, bound.features, fed.bindings);
  if (feeding.sparse) model.sparse = true;
  if (bound.features.some(({ missing }) => missing)) model.missingCodes = true;
  if (bound.offsetFeature !== undefined) {
    model.rowOffset = { feature: bound.offsetFeature, isExposure: feeding.exposure !== undefined };
    // XGBoost's base_margin takes the place of its base_score.
    if (source.format.startsWith("XGBoost")) [model.start, model.offset] = [[0], [0]];
  }
  return { ...bound, source, model };
}

function resolve(source: SourceModel, given: Feeding): Feeding {
  const feeding = { ...given, missing: given.missing ?? source.missing };
  const isZeroMissing = feeding.missing === 0 && mayBeSparse(source);
  if (feeding.sparse && !mayBeSparse(source))
    throw misfit(
      "sparse",
      `${source.format} reads the zeros of a sparse matrix as zeros, so it does not apply.`,
    );
  const shift = (["offset", "exposure"] as const).filter((field) => feeding[field] !== undefined);
  if (shift.length > 1)
    throw misfit("exposure", "An exposure is an offset whose logarithm is added, and there is one already.");
  if (shift.length > 0 && (source.network || source.start.length > 1))
    throw misfit(shift[0], "It is for trees with one score: a value, or two classes.");
  // XGBoost's one-hot columns have zeros too, and a plan may well ask for 0.
  return isZeroMissing ? { ...feeding, sparse: true, missing: undefined } : feeding;
}

function misfit(field: keyof Feeding, reason: string): ElsewiseError {
  return new ElsewiseError("invalid-features", field, `Leave out ${quote(field)}. ${reason}`);
}
