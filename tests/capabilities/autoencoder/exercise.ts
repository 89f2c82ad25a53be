import { expect } from "vitest";
import { decodeAnswerSchema, encodeAnswerSchema } from "../../../src/capabilities/autoencoder/answer.ts";
import { unlessRefused } from "../../model/exercise.ts";
import { DECODERS } from "./support.ts";

/** Asks a bundle's autoencoder, if it has one. Counts the answers, which must have no NaN or infinity. */
export async function exerciseAutoencoder({ describe, encode, decode }, sampler, seed) {
  const { autoencoder } = describe();
  if (!autoencoder) return 0;
  const row = autoencoder.features.map(({ categories }) =>
    categories ? (sampler.pick(categories) ?? null) : sampler.amount(),
  );
  const code = Array.from({ length: autoencoder.dimensions }, sampler.amount);
  const asks = [
    [encodeAnswerSchema, () => encode({ rows: [row] })],
    ...DECODERS.map((decoder) => [decodeAnswerSchema, () => decode({ codes: [code], decoder })]),
  ];
  let answers = 0;
  for (const [schema, ask] of asks) {
    const answer = await unlessRefused(seed, ask);
    if (!answer) continue;
    expect(schema.safeParse(answer).error, `Seed ${seed}`).toBeUndefined();
    answers++;
  }
  return answers;
}
