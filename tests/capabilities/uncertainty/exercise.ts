import { expect } from "vitest";
import {
  distributionAnswerSchema,
  uncertaintyAnswerSchema,
} from "../../../src/capabilities/uncertainty/answer.ts";
import { unlessRefused } from "../../model/exercise.ts";

/** Asks a bundle's posteriors, if it has any. Counts the answers, which must have no NaN or infinity. */
export async function exercisePosteriors({ describe, uncertainty, distribution, recourse }, sampler, seed) {
  const { features, classes, operations } = describe();
  const asks = [];
  if (operations.includes("distribution"))
    asks.push([distributionAnswerSchema, () => distribution({ atMost: [sampler.amount()] })]);
  if (operations.includes("uncertainty")) {
    const instance = features.map(({ categories }) =>
      categories ? (sampler.pick(categories) ?? null) : sampler.amount(),
    );
    const target = classes ? { class: classes[0] } : { ranges: [[1, 3]] };
    await unlessRefused(seed, () => recourse({ instance, target, minRefitShare: 0.9, effort: 0.01 }));
    asks.push([uncertaintyAnswerSchema, () => uncertainty({ instance, along: sampler.pick(features).name })]);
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
