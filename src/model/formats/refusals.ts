// The ways in which a reader turns a model file down.
import { MAX_DEPTH } from "../../../assembly/core/abi.ts";
import { ElsewiseError } from "../../core/errors.ts";

export const MAX_MODEL_BYTES = 400_000_000;

/** The most that a model may have of each. They bound what a damaged file can make a reader allocate. */
const LIMITS = {
  bytes: MAX_MODEL_BYTES,
  "bytes once unpacked": MAX_MODEL_BYTES,
  inputs: 100_000,
  classes: 10_000,
  trees: 1_000_000,
  nodes: 20_000_000,
  weights: 20_000_000,
  "leaf values": 50_000_000,
  "pairs of a column and a list of categories": 10_000_000,
  "pairs of a split and a category": 100_000_000,
  "values between its operators": 500_000,
  "values that its operators read": 25_000_000,
  "operators in a row": 200,
  "levels in a tree": MAX_DEPTH,
};

/** The file is no model, or breaks its format's rules. */
export function invalid(message: string): ElsewiseError {
  return new ElsewiseError("invalid-model", "model", message);
}

/** The file is a sound model of a kind that cannot be read. */
export function unsupported(message: string): ElsewiseError {
  return new ElsewiseError("unsupported-model", "model", message);
}

/** A later release may have changed what a field means. */
export function tooNew(found: string, newest: string): ElsewiseError {
  return unsupported(
    `The model file is from ${found}, and the newest that can be read is ${newest}. Update Elsewise, or save the model with ${newest}.`,
  );
}

export function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  const message = `The model has more than ${LIMITS[what].toLocaleString("en")} ${what}, which is the limit. Train a smaller one.`;
  throw new ElsewiseError("limit-exceeded", "model", message);
}
