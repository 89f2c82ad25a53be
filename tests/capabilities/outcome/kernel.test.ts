// The kernel and jax-js share no code, and must make the same of the same weights.
import { expect, test } from "vitest";
import {
  declarePerceptron,
  exportPerceptron,
  headMask,
} from "../../../src/capabilities/outcome/fit/network.ts";
import { KNOT_SCORES, quantilesAtKnots } from "../../../src/capabilities/outcome/fit/non-crossing.ts";
import { REFITS } from "../../../src/capabilities/outcome/kernel.ts";
import { refitShapes } from "../../../src/capabilities/outcome/part.ts";
import { uploadPerceptron, weightCount } from "../../../src/capabilities/outcome/perceptron.ts";
import { normalCdf } from "../../../src/core/normal.ts";
import { createRandom } from "../../../src/core/random.ts";
import { openDevice } from "../../../src/fit/device.ts";
import { load } from "../../../src/index.ts";
import { Kernel } from "../../../src/kernel/kernel.ts";
import { rowOf, tensor, toDevice, toHost } from "../../../src/nn/tensors.ts";
import { ARMS, bundleOfFit, fitOf } from "./fits.ts";

const device = await openDevice("cpu");
const random = createRandom(0);
const noise = (shape) => tensor(shape, () => random() - 0.5);
const place = (values) => toDevice(values, device);
const declare = (shape) => declarePerceptron(shape, () => ({ weights: 1, ownBias: 1 }));
const randomWeights = (shape) => declare(shape).parameters.map(({ precision }) => noise(precision.shape));
const forward = (weights, inputs, heads, shape) =>
  declare(shape).apply(weights.map(place), {
    inputs: place(inputs),
    mask: place(headMask(heads, shape.heads)),
  }).outputs;

test.each([
  { inputs: 3, depth: 0, width: 0, heads: 1, outputs: 1 },
  { inputs: 5, depth: 1, width: 6, heads: 3, outputs: 12 },
  { inputs: 2, depth: 3, width: 18, heads: 2, outputs: 17 },
])("a network of %j has the same outputs", async (shape) => {
  const [weights, inputs] = [randomWeights(shape), noise([6, shape.inputs])];
  const heads = [0, 1, 2, 3, 4, 5].map((row) => row % shape.heads);
  const expected = await toHost(forward(weights, inputs, heads, shape));

  const kernel = await Kernel.create();
  const flat = Float64Array.from(exportPerceptron(shape, weights));
  expect(flat.length).toBe(weightCount(shape));
  const [networkPtr, outputs] = [
    uploadPerceptron(kernel, shape, flat),
    kernel.allocate("f64", shape.outputs),
  ];
  heads.forEach((head, row) => {
    kernel.call.runPerceptron(networkPtr, kernel.copyDoubles(rowOf(inputs, row)), head, outputs.ptr);
    expect(outputs.toArray()).toEqual(Array.from(rowOf(expected, row), (value) => expect.closeTo(value, 5)));
  });
});

test("an outcome at a knot has that knot's level, and moves to the same knot of another arm", async () => {
  const fit = fitOf(ARMS, { size: { depth: 2, width: 8 } });
  const [shape] = refitShapes(fit, "non-crossing", fit.size);
  const weights = randomWeights(shape);
  const knots = await toHost(
    quantilesAtKnots(
      forward(
        weights,
        tensor([2, 1], () => 0.75),
        [0, 2],
        shape,
      ),
    ),
  );
  const flat = Float64Array.from(new Array(REFITS).fill(exportPerceptron(shape, weights)).flat());
  const { outcome } = await load(await bundleOfFit({ ...fit, weights: flat }));
  KNOT_SCORES.forEach((score, at) => {
    const { quantile, outcomes } = outcome({
      instance: ["low", rowOf(knots, 0)[at], 0.75],
      treatments: ["high"],
    });
    expect(quantile).toBeCloseTo(normalCdf(score), 5);
    expect(outcomes[0].value).toBeCloseTo(rowOf(knots, 1)[at], 4);
  });
});
