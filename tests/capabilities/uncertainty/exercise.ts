import { expect } from "vitest";
import {
  distributionAnswerSchema,
  uncertaintyAnswerSchema,
} from "../../../src/capabilities/uncertainty/answer.ts";
import { unlessRefused } from "../../model/exercise.ts";

/** Asks a bundle's posteriors, if it has any. Counts the answers, which must have no NaN or infinity. */
export async function exercisePosteriors({ describe, uncertainty, distribution, recourse }, dice, seed) {
  const { features, classes, operations } = describe();
  const asks = [];
  if (operations.includes("distribution"))
    asks.push([distributionAnswerSchema, () => distribution({ atMost: [dice.amount()] })]);
  if (operations.includes("uncertainty")) {
    const instance = features.map(({ categories }) =>
      categories ? (dice.pick(categories) ?? null) : dice.amount(),
    );
    const target = classes ? { class: classes[0] } : { ranges: [[1, 3]] };
    await unlessRefused(seed, () => recourse({ instance, target, minRefitShare: 0.9, effort: 0.01 }));
    asks.push([uncertaintyAnswerSchema, () => uncertainty({ instance, along: dice.pick(features).name })]);
  }
  let answers = 0;
  for (const [schema, ask] of asks) {
    const answer = await unlessRefused(seed, ask);
    if (!answer) continue;
    expect(schema.safeParse(answer).error, `Seed ${seed}`).toBeUndefined();
    answers++;
  }
  return answers;
}
