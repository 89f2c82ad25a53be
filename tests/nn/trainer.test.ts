import { numpy as np } from "@jax-js/jax";
import { expect, test } from "vitest";
import { applyNetwork, headMask, networkParameters } from "../../src/capabilities/outcome/fit/network.ts";
import { createRandom } from "../../src/core/random.ts";
import { openDevice } from "../../src/fit/device.ts";
import { batches, createFolds } from "../../src/fit/folds.ts";
import { select, stepsOf } from "../../src/fit/selection.ts";
import { Session } from "../../src/fit/session.ts";
import { matrix } from "../../src/nn/tensors.ts";
import { Trainer } from "../../src/nn/trainer.ts";

const device = await openDevice("cpu");
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

// The mean of a normal distribution, learnt from ten rows of 2 and judged on two of `heldOut`.
const loss = ([mean], [values]) => np.square(values.sub(mean)).mean().mul(0.5);
const objective = (heldOut) => ({
  data: [matrix(12, 1, (row) => (row < 10 ? 2 : heldOut))],
  loss,
  score: loss,
});
const split = { training: range(0, 10), validation: [10, 11] };
const candidate = (precision, rate = 0.1) => ({
  parameters: [{ start: () => matrix(1, 1), precision: matrix(1, 1, () => precision) }],
  schedule: { steps: 240, batchSize: 10, rate },
});
const train = (heldOut, { parameters, schedule }, listeners = {}) =>
  new Trainer(objective(heldOut), new Session(device, 0, listeners)).run(parameters, split, schedule);

test("reaches the posterior's mode", async () => {
  // Ten rows of 2 against a prior that is worth thirty of 0.
  const { weights } = await train(0.5, candidate(30));
  expect(weights[0].values[0]).toBeCloseTo(0.5, 3);
});

test("stops early when held-out rows do worse, with the weights that did best", async () => {
  const heard = [];
  const { weights } = await train(0, candidate(0, 0.01), { onProgress: (done) => heard.push(done) });
  expect(weights[0].values[0]).toBeLessThan(0.15);
  expect(heard).toEqual([20, 40, 60, 80, 100, 120, 240]);
});

test("chooses by validation, passes over a candidate that diverges, and counts every step", async () => {
  const candidates = [candidate(0, 1e30), candidate(1000), candidate(10)];
  const selection = { objective: objective(1), candidates, folds: [split] };
  const heard = [];
  const session = new Session(device, 0, { onProgress: (...progress) => heard.push(progress) });
  session.plan(stepsOf(selection));
  expect((await select(selection, session)).chosen).toBe(candidates[2]);
  expect(heard.at(-1)).toEqual([720, 720]);
});

test("says so when every candidate diverges", async () => {
  const selection = { objective: objective(1), candidates: [candidate(0, 1e30)], folds: [split] };
  await expect(select(selection, new Session(device, 0))).rejects.toMatchObject({ code: "fit-diverged" });
});

test("folds hold out each row once, and share out a small stratum", () => {
  const folds = createFolds(
    range(0, 50).map((row) => Number(row < 5)),
    5,
    createRandom(0),
  );
  expect(folds.flatMap(({ validation }) => validation).sort((a, b) => a - b)).toEqual(range(0, 50));
  for (const { training, validation } of folds) {
    expect(new Set([...training, ...validation]).size).toBe(training.length + validation.length);
    expect(validation.filter((row) => row < 5)).toHaveLength(1);
  }
});

test("batches use every row before any twice", () => {
  const source = batches(range(0, 6), 4, createRandom(0));
  const drawn = range(0, 3).flatMap(() => source.next().value);
  expect([drawn.slice(0, 6).sort(), drawn.slice(6).sort()]).toEqual([range(0, 6), range(0, 6)]);
});

test("a hidden layer learns a curve for each head that no line can", async () => {
  const x = (row) => row / 50 - 2;
  const heads = range(0, 200).map((row) => row % 2);
  const curves = matrix(200, 1, (row) => (heads[row] ? Math.cos(2 * x(row)) : x(row) ** 2));
  const error = (weights, [inputs, mask, truths]) =>
    np.square(truths.sub(applyNetwork(weights, inputs, mask))).mean();
  const data = [matrix(200, 1, x), headMask(heads, 2), curves];
  const trainer = new Trainer(
    { data, loss: (...given) => error(...given).mul(1000), score: error },
    new Session(device, 0),
  );
  const parameters = networkParameters({ inputs: 1, depth: 1, width: 16, heads: 2, outputs: 1 }, () => ({
    weights: 10,
    ownBias: 10,
  }));
  const [fold] = createFolds(heads, 5, createRandom(0));
  const { score } = await trainer.run(parameters, fold, { steps: 240, batchSize: 64, rate: 0.1 });
  // The best lines leave about 1.
  expect(score).toBeLessThan(0.05);
});
