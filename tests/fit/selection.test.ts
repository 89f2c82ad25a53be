import { expect, test } from "vitest";
import { createRandom } from "../../src/core/random.ts";
import { createFolds } from "../../src/fit/folds.ts";
import { select, stepsOf } from "../../src/fit/selection.ts";
import { Session } from "../../src/fit/session.ts";
import { device, meanCandidate, range, split } from "../nn/mean.ts";

const diverging = meanCandidate({ heldOut: 1, rate: 1e30 });

test("chooses by validation, passes over a candidate that diverges, and counts every step", async () => {
  const candidates = [diverging, ...[1000, 10].map((precision) => meanCandidate({ heldOut: 1, precision }))];
  const selection = { candidates, folds: [split] };
  const heard = [];
  const session = new Session(device, 0, { onProgress: (...progress) => heard.push(progress) });
  session.plan(stepsOf(selection));
  expect((await select(selection, session)).chosen).toBe(candidates[2]);
  expect(heard.at(-1)).toEqual([720, 720]);
});

test("says so when every candidate diverges", async () => {
  const selection = { candidates: [diverging], folds: [split] };
  await expect(select(selection, new Session(device, 0))).rejects.toMatchObject({ code: "fit-diverged" });
});

test("folds hold out each row once, and share out a small stratum", () => {
  const strata = range(0, 50).map((row) => Number(row < 5));
  const folds = createFolds(strata, 5, createRandom(0));
  expect(folds.flatMap(({ validation }) => validation).sort((a, b) => a - b)).toEqual(range(0, 50));
  for (const { training, validation } of folds) {
    expect(new Set([...training, ...validation]).size).toBe(training.length + validation.length);
    expect(validation.filter((row) => row < 5)).toHaveLength(1);
  }
});
