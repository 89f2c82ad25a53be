import { numpy as np } from "@jax-js/jax";
import { expect, test } from "vitest";
import { createRandom } from "../../src/core/random.ts";
import { Session } from "../../src/fit/session.ts";
import { beforeFirstPass, nextBatch } from "../../src/nn/batches.ts";
import { dense, tanh } from "../../src/nn/layers.ts";
import { declareNetwork } from "../../src/nn/network.ts";
import { clipByGlobalNorm } from "../../src/nn/optimiser.ts";
import { parameter } from "../../src/nn/parameter.ts";
import { tensor } from "../../src/nn/tensors.ts";
import { Trainer } from "../../src/nn/trainer.ts";
import { loadProgram } from "../../src/tensor/runtime.ts";
import { device, meanCandidate, range, split } from "./mean.ts";

const train = ({ objective, parameters, schedule }, listeners = {}) =>
  new Trainer(objective, new Session(device, 0, listeners)).run(parameters, split, schedule);

test("reaches the posterior's mode", async () => {
  // Ten rows of 2 against a prior that is worth thirty of 0.
  const { weights } = await train(meanCandidate({ heldOut: 0.5, precision: 30 }));
  expect(weights[0].data[0]).toBeCloseTo(0.5, 3);
});

test("stops early when held-out rows do worse, with the weights that did best", async () => {
  const heard = [];
  const onProgress = (done) => heard.push(done);
  const { weights } = await train(meanCandidate({ heldOut: 0, rate: 0.01 }), { onProgress });
  expect(weights[0].data[0]).toBeLessThan(0.15);
  expect(heard).toEqual([20, 40, 60, 80, 100, 120, 240]);
});

test("batches use every row before any twice", () => {
  const [pass, random] = [beforeFirstPass(range(0, 6)), createRandom(0)];
  const drawn = range(0, 3).flatMap(() => nextBatch(pass, 4, random));
  expect([drawn.slice(0, 6).sort(), drawn.slice(6).sort()]).toEqual([range(0, 6), range(0, 6)]);
});

test.each([
  [1, [0.6, 0.8]],
  [10, [3, 4]],
])("gradients of 3 and 4, clipped at %d, are %j", (limit, expected) => {
  const clipped = clipByGlobalNorm([np.array([3]), np.array([4])], np.array(limit));
  expect(clipped.map((own) => own.dataSync()[0])).toEqual(expected.map((own) => expect.closeTo(own, 6)));
});

/** A loss whose gradient at each step is minus that step's entry of `pulls`. */
function pulled(pulls, schedule) {
  let step = 0;
  const loss = ([weight], [pull]) => weight.mul(pull).mean().neg();
  const data = (rows, random) => {
    const pull = random ? pulls[step++] : 1;
    return [tensor([rows.length, 1], () => pull)];
  };
  return {
    objective: { data, loss, score: loss },
    parameters: [parameter([1])],
    schedule: { steps: pulls.length, batchSize: 1, rate: 1, checks: 1, ...schedule },
  };
}
const weightAfter = async (...given) => (await train(pulled(...given))).weights[0].data[0];

test("with clipping, a wild batch counts as a tame one", async () => {
  const tame = Array(30).fill(1);
  const wild = tame.with(5, -1e6);
  expect(await weightAfter(wild, { clipNorm: 1 })).toBeCloseTo(await weightAfter(tame.with(5, -1)), 4);
  expect(await weightAfter(wild)).toBeLessThan(0);
});

test("averaged weights are the decaying mean of the steps' weights", async () => {
  // Under a steady pull, each step of Adam is its rate: a ramp over 20 steps, times a cosine.
  const [steps, averaging] = [30, 0.8];
  let [weight, sum, total] = [0, 0, 0];
  for (let step = 1; step <= steps; step++) {
    weight += (Math.min(1, step / 20) * (1 + Math.cos((Math.PI * (step - 1)) / steps))) / 2;
    [sum, total] = [averaging * sum + weight, averaging * total + 1];
  }
  expect(await weightAfter(Array(steps).fill(1))).toBeCloseTo(weight, 3);
  expect(await weightAfter(Array(steps).fill(1), { averaging })).toBeCloseTo(sum / total, 3);
});

test("a network that is declared, trained and exported gives the curve that it was taught", async () => {
  const network = declareNetwork({ x: ["batch", 1] }, ({ x }) => ({
    y: x.through(dense(16, { bias: { deviation: 1 } }), tanh, dense(1)),
  }));
  const [x, y] = [(at) => at, (at) => Math.cos(2 * at)].map((of) =>
    tensor([200, 1], (row) => of(row / 50 - 2)),
  );
  const loss = (weights, [x, y]) => np.square(network.apply(weights, { x }).y.sub(y)).mean();
  const [training, validation] = [true, false].map((is) => range(0, 200).filter((row) => row % 5 > 0 === is));
  const { weights } = await new Trainer({ data: [x, y], loss, score: loss }, new Session(device, 0)).run(
    network.parameters,
    { training, validation },
    { steps: 480, batchSize: 64, rate: 0.05 },
  );
  const { data } = (await loadProgram(network.export(weights))).run({ x }).y;
  // The best line leaves a mean square of about 0.5.
  expect(data.reduce((sum, value, row) => sum + (value - y.data[row]) ** 2, 0) / 200).toBeLessThan(0.01);
});
