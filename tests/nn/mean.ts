// The smallest thing to learn: the mean of a normal distribution, from ten rows of 2, judged on two of `heldOut`.
import { numpy as np } from "@jax-js/jax";
import { openDevice } from "../../src/fit/device.ts";
import { parameter } from "../../src/nn/parameter.ts";
import { tensor } from "../../src/nn/tensors.ts";

export const device = await openDevice("cpu");
export const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
export const split = { training: range(0, 10), validation: [10, 11] };

const loss = ([mean], [values]) => np.square(values.sub(mean)).mean().mul(0.5);

export const meanCandidate = ({ heldOut, precision = 0, ...schedule }) => ({
  objective: { data: [tensor([12, 1], (row) => (row < 10 ? 2 : heldOut))], loss, score: loss },
  parameters: [parameter([1], { prior: 1 / Math.sqrt(precision) })],
  schedule: { steps: 240, batchSize: 10, rate: 0.1, ...schedule },
});
