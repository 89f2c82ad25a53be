// The shaders' addition in integers, against the processor's.
import { afterAll, expect, test } from "vitest";
import { openGpu } from "../../src/pool/solver/gpu/adapter.ts";
import { DIGITS, DOUBLES } from "../../src/pool/solver/gpu/doubles.ts";
import { defineShader } from "../../src/pool/solver/gpu/shader.ts";
import { times } from "../capabilities/transport/reference.ts";
import { createSampler } from "../model/random-model.ts";

const gpu = await openGpu();
afterAll(() => gpu.close());

const ADD = defineShader({
  sizes: ["digits"],
  reads: { terms: "vec2u" },
  writes: { sums: "vec2u" },
  code: `${DOUBLES} fn work(i: i32) { sums[i] = add(terms[2 * i], terms[2 * i + 1], u32(call.digits)); }`,
});

test.for([
  ["single", Math.fround, -149, 100],
  ["double", Number, -1074, 1000],
])(
  "sums in %s precision are IEEE's, with ties, cancellation, zeros and subnormals",
  async ([precision, round, least, most]) => {
    const sampler = createSampler(1);
    const digits = DIGITS[precision];
    const significand = () =>
      sampler.pick([
        0,
        1,
        1.5,
        2 - 2 ** (1 - digits),
        1 + 2 ** -sampler.below(digits),
        sampler.amount() + sampler.amount() / 3e9,
      ]);
    const pairs = times(100_000, () => {
      const power = sampler.pick([0, least + sampler.below(80), least + sampler.below(most - least)]);
      const drop = sampler.pick([0, 1, digits, digits + 1, sampler.below(70), sampler.below(300)]);
      const pair = [power, power - drop].map((by) => round(sampler.pick([-1, 1]) * significand() * 2 ** by));
      return sampler.chance(0.5) ? pair : pair.reverse();
    });
    const sums = gpu.allocate(8 * pairs.length);
    gpu.run(ADD, pairs.length, { digits, sums, terms: gpu.upload(Float64Array.from(pairs.flat())) });
    const found = new Float64Array(await gpu.read(sums, sums.size));
    expect(pairs.filter(([a, b], i) => !Object.is(found[i], round(a + b))).slice(0, 5)).toEqual([]);
  },
);

test("a shader that fails is an error, and never a buffer of zeros", async () => {
  const sums = gpu.allocate(8);
  gpu.run({ ...ADD, code: "fn work(" }, 1, { digits: 53, sums, terms: gpu.allocate(16) });
  await expect(gpu.read(sums, 8)).rejects.toThrow(/WGSL/);
});
