// Shapley values of a raw score, for the models that have them exactly.
import { Family } from "../../../assembly/core/abi.ts";
import type { Bundle } from "../../bundle/bundle.ts";
import { ElsewiseError } from "../../core/errors.ts";
import { type FlatModel, familyOf, isStepwise } from "../../kernel/layout.ts";
import type { ModelKernel } from "../../kernel/model-kernel.ts";
import { playersOf } from "./players.ts";
import { LinearTermsKernel, TreeShapKernel } from "./shap-kernel.ts";

/** A score as the sum of a base and a value for each feature. */
export interface Shares {
  base: number;
  values: number[];
}

/** Explains one score of the model's row, which must have been predicted last. */
export type Shapley = (score: number, baseline?: Float64Array) => Shares;

const OTHER_METHODS = 'The methods "sufficiency" and "comprehensiveness" serve any model.';

export function createShapley(kernel: ModelKernel, { rows }: Bundle): Shapley {
  const { model } = kernel;
  if (familyOf(model) === Family.Linear) return linearShapley(kernel, rows?.entries);
  if (!isStepwise(model)) {
    throw unserved(
      `Exact SHAP values need plain trees or a linear model, and this one has ${obstacle(model)}.`,
    );
  }
  if (model.covers) return withOffset(treeShapley(kernel, model.covers), kernel, rows?.entries);
  throw unserved(
    "SHAP values need to know how many rows reach each leaf, and this bundle does not say. Pack the model again, with data.",
  );
}

function obstacle({ hyperplanes, linearLeaves }: FlatModel): string {
  return hyperplanes ? "splits on hyperplanes" : linearLeaves ? "linear leaves" : "a neural network";
}

function unserved(cause: string): ElsewiseError {
  return new ElsewiseError("unsupported-operation", "method", `${cause} ${OTHER_METHODS}`);
}

function treeShapley(kernel: ModelKernel, covers: Float64Array): Shapley {
  const { start, scale, offset, forest } = kernel.model;
  const { players, members } = playersOf(kernel.model);
  const trees = new TreeShapKernel(kernel, covers, players);
  return (score, baseline) => {
    if (baseline) {
      const message = `The SHAP values of trees are taken against their training rows, so they have no use for a baseline. Leave it out. ${OTHER_METHODS}`;
      throw new ElsewiseError("invalid-request", "baseline", message);
    }
    const byPlayer = trees.explain(score);
    const values = new Array<number>(forest.cutCounts.length).fill(0);
    for (let player = 0; player < members.length; player++) {
      for (const f of members[player]) values[f] += (scale * byPlayer[player]) / members[player].length;
    }
    return { base: (start[score] + trees.means[score]) * scale + offset[score], values };
  };
}

/** An offset is a term of its own. Its share is how far it lies from its mean over the table, or without one from 0. */
function withOffset(shapley: Shapley, kernel: ModelKernel, rows: Float64Array = new Float64Array()): Shapley {
  const { rowOffset, forest } = kernel.model;
  if (!rowOffset) return shapley;
  const { feature, isExposure } = rowOffset;
  const termOf = isExposure ? Math.log : Number;
  const terms = rows.filter((_, at) => at % forest.cutCounts.length === feature).map(termOf);
  const mean = terms.reduce((sum, term) => sum + term / terms.length, 0);
  return (score, baseline) => {
    const { base, values } = shapley(score, baseline);
    values[feature] += termOf(kernel.row.view[feature]) - mean;
    return { base: base + mean, values };
  };
}

/** A feature's value is its term, less that term's mean over the table or its value at the baseline. */
function linearShapley(kernel: ModelKernel, rows: Float64Array | undefined): Shapley {
  const linear = new LinearTermsKernel(kernel);
  const tableMeans: number[][] = [];

  function meansOf(score: number): number[] {
    if (!rows) {
      const message =
        "A linear model's SHAP values compare the instance with other rows, and this bundle has none. Give a baseline, or pack the model with data.";
      throw new ElsewiseError("unsupported-operation", "baseline", message);
    }
    tableMeans[score] ??= linear.meanTerms(rows, score);
    return tableMeans[score];
  }

  return (score, baseline) => {
    const means = baseline ? linear.meanTerms(baseline, score) : meansOf(score);
    const terms = linear.meanTerms(kernel.row.view, score).slice(0, -1);
    return { base: means.reduce((sum, mean) => sum + mean), values: terms.map((term, f) => term - means[f]) };
  };
}
