// Explanations in words. Like a plan's, a sentence has no full stop.

import { join } from "../../core/figures.ts";
import type { Feature } from "../../table/feature.ts";
import type { Value } from "../../table/row-codec.ts";
import type { FeatureSetAnswer } from "./answer.ts";

/** A special code is no amount, so it is told by its name, or as a code. */
export function describeValue(feature: Feature, value: Value): string {
  const isCode = feature.type !== "category" && feature.special?.some((code) => code === value);
  if (!isCode) return `${feature.name} is ${value ?? "missing"}`;
  const meaning = feature.specialNames?.[String(value)];
  if (meaning !== undefined) return `${feature.name} is "${meaning}"`;
  return feature.missing?.some((code) => code === value)
    ? `${feature.name} is missing`
    : `${feature.name} has the special code ${value}`;
}

/** Such as "Without Checking and Duration, the model says good in place of bad". */
export function describeSet({
  method,
  features,
  prediction,
  after,
}: Pick<FeatureSetAnswer, "method" | "features" | "prediction" | "after">): string {
  const condition = `${method === "sufficiency" ? "With only" : "Without"} ${join(features, "and")}`;
  if (prediction.class === undefined) {
    const [from, to] = [prediction.value, after.output].map((value) => Number(value.toPrecision(4)));
    return `${condition}, the value ${from === to ? "stays at" : `goes from ${from} to`} ${to}`;
  }
  return after.class === prediction.class
    ? `${condition}, the model still says ${after.class}`
    : `${condition}, the model says ${after.class} in place of ${prediction.class}`;
}
