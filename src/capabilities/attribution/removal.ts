// What a removed feature becomes: its value in a baseline, in each of some rows of the table, or missing.
import type { Bundle } from "../../bundle/bundle.ts";
import { ElsewiseError, list, quote } from "../../core/errors.ts";
import { type AttributeRequest, type RemovalName, ROW_BLOCK } from "./request.ts";

export interface Removal {
  name: RemovalName;
  /** How many rows fill in for the removed features. */
  count: number;
}

export function chooseRemoval(bundle: Bundle, request: AttributeRequest): Removal {
  const { baseline, samples } = request;
  const prefersRows = samples || (bundle.rows && !bundle.model?.counterfactual);
  const name = request.removal ?? (baseline ? "baseline" : prefersRows ? "rows" : "missing");
  const stray =
    baseline && name !== "baseline" ? "baseline" : samples && name !== "rows" ? "samples" : undefined;
  if (stray) {
    const message = `The removal ${quote(name)} has no use for ${stray}. Leave it out.`;
    throw new ElsewiseError("invalid-request", stray, message);
  }
  if (name === "rows") return { name, count: countRows(bundle, samples) };
  if (name === "missing") checkTakesMissing(bundle);
  else if (!baseline) {
    const message =
      'The removal "baseline" needs a baseline: an instance whose values the removed features take.';
    throw new ElsewiseError("invalid-request", "baseline", message);
  }
  return { name, count: 1 };
}

/** The filling rows, end to end. */
export function fillersOf(
  { features, rows }: Bundle,
  { name, count }: Removal,
  baseline?: Float64Array,
): Float64Array {
  if (name === "rows" && rows) return rows.entries.subarray(0, count * features.length);
  return baseline ?? new Float64Array(features.length).fill(Number.NaN);
}

/** Always the first rows, whatever the seed. Rows too few for a block of their own join the last one. */
function countRows({ rows }: Bundle, samples = ROW_BLOCK): number {
  if (rows) return rows.count < samples + ROW_BLOCK ? rows.count : samples;
  const message = "This bundle has no rows to sample. Pack the model with data, or give a baseline.";
  throw new ElsewiseError("unsupported-operation", "removal", message);
}

function checkTakesMissing({ features, model, rows }: Bundle): void {
  const required = Array.from(model?.network?.required ?? [], (f) => features[f].name);
  if (required.length === 0) return;
  const remedy = rows ? 'choose the removal "rows"' : "pack the model with data";
  const message = `The model cannot score a missing value of ${list(required)}, so a removed feature needs another. Give a baseline, or ${remedy}.`;
  throw new ElsewiseError("unsupported-operation", "removal", message);
}
