// What an answer comes to, and how finely its numbers must be written to show it.
import type { Prediction, RecourseAnswer, RecourseRequest } from "../../../src/index.ts";
import { apart, type Format } from "../../format.ts";

type Target = RecourseRequest["target"];

/** A low enough probability can be met while the model still decides against the class. */
export function isDecided(target: Target, prediction: Prediction): boolean {
  return target.class === undefined || prediction.class === target.class;
}

/** Whether the person has what they are after, as they are or by the cheapest plan. */
export function isSuccess(
  target: Target,
  { status, prediction, counterfactuals: [plan] }: RecourseAnswer,
): boolean {
  const last = status === "already-met" ? prediction : plan?.prediction;
  return last !== undefined && isDecided(target, last);
}

/** The target class's probability, or the value. */
export function scoreOf(target: Target, { probabilities, value = 0 }: Prediction): number {
  return probabilities?.[String(target.class)] ?? value;
}

/** Tells the score as it is from the target's ends and from the score after each plan. */
export function scoreFormat(target: Target, now: Prediction, planned: readonly Prediction[]): Format {
  const bounds = now.probabilities ? [target.minProbability ?? 0.5] : (target.ranges?.flat() ?? []);
  return apart(
    now.probabilities ? "share" : "value",
    scoreOf(target, now),
    planned.map((prediction) => scoreOf(target, prediction)),
    bounds.filter((bound) => bound !== null),
  );
}
