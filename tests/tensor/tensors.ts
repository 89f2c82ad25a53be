import { expect } from "vitest";
import { elementsOf } from "../../src/tensor/program.ts";

export const filled = (shape, draw) => ({
  shape,
  data: Float32Array.from({ length: elementsOf(shape) }, draw),
});

/** Every entry differs, so a lane that is taken for another shows. */
export const tensorOf = (sampler, shape, scale = 1) => filled(shape, () => 2 * sampler.amount() * scale);

export function expectClose(found, expected, label = "") {
  expect(found.shape, label).toEqual(expected.shape);
  const isClose = (a, b) =>
    Object.is(a, b) || (Number.isFinite(b) && Math.abs(a - b) <= 1e-5 * (1 + Math.abs(b)));
  const wrong = found.data.findIndex((value, i) => !isClose(value, expected.data[i]));
  expect(wrong, `${label}: ${found.data[wrong]} is not ${expected.data[wrong]}`).toBe(-1);
}
