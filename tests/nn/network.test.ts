// One declaration is run by jax-js, to train, and by the tensor runtime, to answer. The two share no arithmetic.
import { grad, numpy as np } from "@jax-js/jax";
import { describe, expect, test } from "vitest";
import { concat } from "../../src/nn/expression.ts";
import * as layers from "../../src/nn/layers.ts";
import { declareNetwork } from "../../src/nn/network.ts";
import { tensor, toDevice, toHost } from "../../src/nn/tensors.ts";
import { loadProgram } from "../../src/tensor/runtime.ts";
import { createSampler } from "../model/random-model.ts";
import { expectClose, filled } from "../tensor/tensors.ts";
import { device } from "./mean.ts";

const { attention, conv, dense, embedding, groupNorm, layerNorm, pool, residual, upsample } = layers;
const { elu, gelu, leakyRelu, relu, sigmoid, silu, softmax, softplus, tanh } = layers;
const ACTIVATIONS = [relu, elu, gelu, silu, tanh, sigmoid, softplus, softmax, leakyRelu(0.1)];
const sampler = createSampler(0);
const noise = (shape) => filled(shape, sampler.amount);
const place = (values) => toDevice(values, device);

/** Each has its inputs, and what it makes of them. */
const NETWORKS = {
  "every activation": [
    { x: noise([3, 4]) },
    ({ x }) => concat(ACTIVATIONS.map((own) => x.through(dense(3), own))),
  ],
  "masked dense layers": [
    { x: noise([2, 4]) },
    ({ x }) => x.through(dense(4, { connects: (input, output) => input < output }), tanh, dense(2)),
  ],
  "a residual block with a layer norm": [
    { x: noise([2, 3, 6]) },
    ({ x }) => x.through(residual(layerNorm(), dense(8), gelu, dense(6))),
  ],
  "convolutions over a series": [
    { x: noise([2, 9, 2]) },
    ({ x }) =>
      x.through(conv(4, 3, { dilation: 2 }), silu, conv(2, 3, { stride: 2, groups: 2 }), pool("mean", 2)),
  ],
  "a U-Net's block": [
    { x: noise([2, 4, 6, 3]) },
    ({ x }) =>
      concat([x, x.through(conv(4, 3), groupNorm(2), silu, pool("max", 2), upsample(2))]).through(conv(2, 1)),
  ],
  "causal attention over embedded tokens": [
    { x: filled([2, 5], () => sampler.below(7)) },
    ({ x }) => x.through(embedding(7, 8), attention({ heads: 2, causal: true })),
  ],
  "attention to a padded context, of which one is empty": [
    {
      x: noise([2, 3, 4]),
      context: noise([2, 5, 6]),
      seen: tensor([2, 5], (row, at) => Number(row === 0 && at < 3)),
    },
    ({ x, context, seen }) => x.through(attention({ heads: 2, width: 8, context, seen })),
  ],
};

const mapInputs = (inputs, convert) =>
  Object.fromEntries(Object.entries(inputs).map(([name, own]) => [name, convert(own)]));

describe.each(Object.entries(NETWORKS))("%s", (_, [inputs, write]) => {
  const shapes = mapInputs(inputs, ({ shape }) => shape.with(0, "batch"));
  const network = declareNetwork(shapes, (given) => ({ y: write(given) }));
  const weights = network.parameters.map(({ precision }) => noise(precision.shape));
  const forward = (weights) => network.apply(weights, mapInputs(inputs, place)).y;
  const exported = async (weights) => (await loadProgram(network.export(weights))).run(inputs).y;

  test("is exported as it is trained", async () => {
    expectClose(await exported(weights), await toHost(forward(weights.map(place))));
  });

  test("has the gradient that differences of the exported program give", async () => {
    const gradients = grad((own) => np.sin(forward(own)).sum())(weights.map(place));
    const direction = weights.map(({ shape }) => noise(shape));
    let slope = 0;
    for (const [i, gradient] of gradients.entries())
      slope += (await toHost(gradient)).data.reduce((sum, own, at) => sum + own * direction[i].data[at], 0);
    const lossAt = async (step) => {
      const moved = weights.map(({ shape, data }, i) => ({
        shape,
        data: data.map((own, at) => own + step * direction[i].data[at]),
      }));
      return (await exported(moved)).data.reduce((sum, own) => sum + Math.sin(own), 0);
    };
    const difference = ((await lossAt(5e-4)) - (await lossAt(-5e-4))) / 1e-3;
    expect(Math.abs(difference - slope)).toBeLessThan(0.01 * (1 + Math.abs(slope)));
  });
});

test("a layer that is applied twice shares its weights", () => {
  const layer = dense(3);
  const { parameters } = declareNetwork({ x: ["batch", 3] }, ({ x }) => ({ y: x.through(layer, layer) }));
  expect(parameters.map(({ precision }) => precision.shape)).toEqual([[3, 3], [3]]);
});

test("a masked layer's output does not depend on an input that is not connected to it", async () => {
  const layer = dense(3, { connects: (input, output) => input < output, bias: false });
  const network = declareNetwork({ x: ["batch", 3] }, ({ x }) => ({ y: layer(x) }));
  const program = await loadProgram(network.export([tensor([3, 3], () => 1)]));
  expect([...program.run({ x: tensor([1, 3], (_, at) => 10 ** at) }).y.data]).toEqual([0, 1, 11]);
});
