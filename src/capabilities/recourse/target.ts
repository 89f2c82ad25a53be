import { ElsewiseError, list, quote, suggest } from "../../core/errors.ts";
import type { Target } from "./request.ts";

/** One way to meet a target, as the kernel's `Aim` lays it out. */
export type Aim = [output: number, low: number, high: number];

/** The ways to meet a target, of which any one will do. */
export function toAims(target: Target, classes: readonly string[] | undefined): Aim[] {
  return classes ? classAims(target, classes) : rangeAims(target);
}

function classAims({ class: wanted, minProbability, ranges }: Target, classes: readonly string[]): Aim[] {
  if (ranges || wanted === undefined) {
    const message = `The model is a classifier, so the target is a class and has no ranges. Give target.class as one of ${list(classes)}.`;
    throw new ElsewiseError("invalid-request", ranges ? "target.ranges" : "target.class", message);
  }
  return (Array.isArray(wanted) ? wanted : [wanted])
    .map((name) => classIndex(String(name), classes))
    .filter((output, i, outputs) => outputs.indexOf(output) === i)
    .map((output) => [output, minProbability ?? Number.NaN, Infinity]);
}

export function classIndex(name: string, classes: readonly string[], field = "target.class"): number {
  const exact = classes.indexOf(name);
  if (exact >= 0) return exact;
  const fold = (text: string): string => text.trim().toLowerCase();
  const alike = classes.filter((known) => fold(known) === fold(name));
  if (alike.length === 1) return classes.indexOf(alike[0]);
  throw new ElsewiseError("unknown-class", field, `${quote(name)} is not a class. ${suggest(name, classes)}`);
}

function rangeAims({ class: wanted, minProbability, ranges }: Target): Aim[] {
  if (!ranges || wanted !== undefined || minProbability !== undefined) {
    const stray = wanted !== undefined ? "class" : minProbability !== undefined ? "minProbability" : "ranges";
    const message =
      "The model gives a value, so the target has only ranges, such as [[10, null]] for 10 or more.";
    throw new ElsewiseError("invalid-request", `target.${stray}`, message);
  }
  return ranges.map(([low, high], i) => {
    if (low !== null && high !== null && low > high) {
      const message = `The target's range [${low}, ${high}] ends below its start. Swap the two.`;
      throw new ElsewiseError("invalid-request", `target.ranges.${i}`, message);
    }
    return [0, low ?? -Infinity, high ?? Infinity];
  });
}
