// Where a model's views start.
import type { Description } from "../src/index.ts";
import { round } from "./format.ts";

const WANTED =
  /^(good|approved?|accept(ed)?|granted|eligible|pass(ed)?|(fully |re)?paid|healthy|success|hired?)$/i;
const UNWANTED =
  /^(bad|default(ed)?|den(y|ied)|reject(ed)?|refused?|declined?|ineligible|fail(ed|ure)?|fraud|churn(ed)?|charged off|sick|malignant)$/i;

interface Scored {
  prediction?: { class?: string; value?: number };
}

/** The class to aim for at first: the good one, by its name or else by the custom that puts it last. */
export function openingClass({ classes }: Description): string | undefined {
  return (
    classes?.find((name) => WANTED.test(name)) ??
    classes?.findLast((name) => !UNWANTED.test(name)) ??
    classes?.at(-1)
  );
}

/** The value for a regression to reach at first: a round one that most of these people are under. */
export function openingValue(people: readonly Scored[]): number {
  const outputs = people.flatMap(({ prediction }) => prediction?.value ?? []).sort((a, b) => a - b);
  if (outputs.length > 1) return round(outputs[Math.floor(0.75 * outputs.length)]);
  const [only = 0] = outputs;
  return round(only + (Math.abs(only) / 10 || 1));
}

/** The first person who falls short of the opening target, and so has a plan to see. */
export function firstRefused<One extends Scored>(people: readonly One[], description: Description): One {
  const [wanted, least] = [openingClass(description), openingValue(people)];
  const fallsShort = ({ prediction }: Scored): boolean =>
    prediction?.value === undefined ? prediction?.class !== wanted : prediction.value < least;
  return people.find(fallsShort) ?? people[0];
}
