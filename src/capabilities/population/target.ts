import { FIRST_CLASS_LINK, LARGEST_AMOUNT, Link } from "../../../assembly/core/abi.ts";
import { ElsewiseError, list } from "../../core/errors.ts";
import { classIndex } from "../recourse/target.ts";
import type { PopulationTarget } from "./request.ts";

/** The least probability over one half. */
const MAJORITY = 0.5 + Number.EPSILON / 2;
/** A rate of 0.07 asks for 7 of 100 rows, though the product is a hair more. */
const RATE_ERROR = 1e-9;

const WAYS = ["outputs", "shift", "rate"] as const;

/** The least and the greatest output that a model's link can give. */
type OutputRange = readonly [least: number, most: number];

export interface Destination {
  /** The place among the model's outputs of the one that the target speaks of. */
  output: number;
  /** The outputs wanted, ascending. */
  sample: Float64Array;
  /** For an approval rate: the least output that is approved, and how many more rows must reach it. */
  quota?: { cutoff: number; rows: number };
}

type Wanted = Omit<Destination, "output">;

export function rangeOf(link: Link): OutputRange {
  if (link >= FIRST_CLASS_LINK || link === Link.Sigmoid) return [0, 1];
  return [link === Link.Exp || link === Link.Softplus ? 0 : -LARGEST_AMOUNT, LARGEST_AMOUNT];
}

export function outputOf(target: PopulationTarget, classes: readonly string[] | undefined): number {
  if (classes && target.class !== undefined) return classIndex(String(target.class), classes);
  if (!classes && target.class === undefined) return 0;
  const message = classes
    ? `The model is a classifier, so the target speaks of one class's probability. Give target.class as one of ${list(classes)}.`
    : "The model gives a value, so the target has no class. Leave it out.";
  throw refusal("class", message);
}

/** Turns any way of stating a target into a sample, given the rows' present outputs. */
export function toDestination(target: PopulationTarget, before: Float64Array, range: OutputRange): Wanted {
  const { outputs, shift, rate, cutoff } = target;
  const given = WAYS.filter((way) => target[way] !== undefined);
  if (given.length !== 1) {
    const message = `The target must have one of ${list(WAYS)}, but has ${given.length > 0 ? list(given) : "none"}.`;
    throw refusal(given[1] ?? "outputs", message);
  }
  if (rate !== undefined) return lifted(before, rate, cutoffOf(target, range));
  if (cutoff !== undefined) throw refusal("cutoff", 'target.cutoff goes only with "rate". Drop it.');
  if (shift !== undefined) return { sample: shifted(before, shift, range) };
  outputs?.forEach((output, i) => {
    checkWithin(output, range, `outputs.${i}`);
  });
  return { sample: Float64Array.from(outputs ?? []).sort() };
}

function shifted(before: Float64Array, shift: number, [least, most]: OutputRange): Float64Array {
  if (Math.abs(shift) > most - least) {
    const message = `target.shift is ${shift}, but the model's outputs lie from ${least} to ${most}. Check its units.`;
    throw refusal("shift", message);
  }
  return before.map((output) => Math.min(most, Math.max(least, output + shift))).sort();
}

/** The nearest sample in which enough rows are approved: those just under the cutoff rise to it. */
function lifted(before: Float64Array, rate: number, cutoff: number): Wanted {
  const sample = before.slice().sort();
  const approved = countApproved(sample, cutoff);
  const rows = Math.max(0, Math.ceil(rate * sample.length - RATE_ERROR) - approved);
  const end = sample.length - approved;
  return { sample: sample.fill(cutoff, end - rows, end), quota: { cutoff, rows } };
}

export function rateOf(outputs: Float64Array, cutoff: number): number {
  return countApproved(outputs, cutoff) / outputs.length;
}

function countApproved(outputs: Float64Array, cutoff: number): number {
  return outputs.reduce((count, output) => count + Number(output >= cutoff), 0);
}

function cutoffOf({ class: wanted, cutoff }: PopulationTarget, range: OutputRange): number {
  if (cutoff !== undefined) return checkWithin(cutoff, range, "cutoff");
  if (wanted !== undefined) return MAJORITY;
  throw refusal(
    "cutoff",
    "The model gives a value, so a rate needs target.cutoff: the least that is approved.",
  );
}

function checkWithin(output: number, [least, most]: OutputRange, key: string): number {
  if (output >= least && output <= most) return output;
  throw refusal(
    key,
    `target.${key} is ${output}, but the model's outputs lie from ${least} to ${most}. Check its units.`,
  );
}

function refusal(key: string, message: string): ElsewiseError {
  return new ElsewiseError("invalid-request", `target.${key}`, message);
}
