// Every mutant of a model file must give a typed error, or a bundle that loads and predicts.
// FUZZ_ROUNDS=2000 runs a longer search.
import { expect, test } from "vitest";
import { ElsewiseError, load, pack } from "../../../src/index.ts";
import { fixturesWith, modelsOf, readFixture } from "./fixtures.ts";
import { mutants } from "./mutants.ts";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 10);

/** The result of some work, or nothing if it is refused as bad input should be. */
async function unlessRefused(work, round) {
  try {
    return await work();
  } catch (error) {
    if (error instanceof ElsewiseError) return undefined;
    throw new Error(`Mutant ${round} was not refused cleanly.`, { cause: error });
  }
}

test.each(fixturesWith("cases.json").flatMap(modelsOf))("%s", async (path) => {
  const models = mutants(readFixture(path), ROUNDS);
  expect(new Set(models.map(String)).size).toBeGreaterThan(ROUNDS / 3);
  for (const [round, model] of models.entries()) {
    const bundle = await unlessRefused(() => pack({ model }), round);
    if (!bundle) continue;
    const explainer = await load(bundle);
    const instance = explainer.describe().features.map(({ categories }) => categories?.[0] ?? 1);
    const prediction = await unlessRefused(() => explainer.predict({ instance }), round);
    expect(prediction?.scores ?? [], `mutant ${round}`).not.toContain(Number.NaN);
  }
});
