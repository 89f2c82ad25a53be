import { expect, test, vi } from "vitest";
import { ProgramBuilder } from "../../src/tensor/builder.ts";
import { loadProgram } from "../../src/tensor/runtime.ts";
import { createSampler } from "../model/random-model.ts";
import { digestOf, SAMPLE_DIGEST, sampleInputs, sampleProgram } from "./sample.ts";
import { filled, tensorOf } from "./tensors.ts";

/** Loads a program of one input, x, and one output, y. */
function loadOne(shape, build, options) {
  const builder = new ProgramBuilder();
  return loadProgram(builder.finish({ y: build(builder, builder.input("x", shape)) }), options);
}

const vector = (values) => ({ shape: [values.length], data: Float32Array.from(values) });

test("the bits are the same on every machine", async () => {
  const network = await loadProgram(sampleProgram());
  expect(digestOf(network.run(sampleInputs(3, 7)))).toBe(SAMPLE_DIGEST);
});

test("a row's result has the same bits in any batch, after any other run", async () => {
  const network = await loadProgram(sampleProgram());
  const whole = network.run(sampleInputs(9, 19));
  for (const batch of [1, 40, 0, 4, 6]) {
    network.run(sampleInputs(batch + 1, 3, 7));
    for (const [name, { shape, data }] of Object.entries(network.run(sampleInputs(batch, 19)))) {
      expect(shape).toEqual(whole[name].shape.with(0, batch));
      expect(data.subarray(0, whole[name].data.length)).toEqual(whole[name].data.subarray(0, data.length));
    }
  }
});

test("an empty context adds nothing, and attending to it gives 0", async () => {
  const network = await loadOne(["context", 2], (b, x) => {
    const queries = b.weight([1, 2], [1, 2]);
    return b.concat([x, b.attention(queries, x, x), b.reduce("sum", x, 0, { keepAxis: true }), queries], 0);
  });
  expect([...network.run({ x: filled([0, 2], () => 0) }).y.data]).toEqual([0, 0, 0, 0, 1, 2]);
});

test("a product wider than one block of the cache is exact on whole numbers", async () => {
  const sampler = createSampler(1);
  const [rows, depth, columns] = [6, 1501, 91];
  const [x, matrix] = [
    [rows, depth],
    [depth, columns],
  ].map((shape) => filled(shape, () => sampler.below(9) - 4));
  const network = await loadOne(x.shape, (b, x) => b.dense(x, b.weight(matrix.shape, matrix.data)));
  const expected = filled([rows, columns], (_, at) => {
    const row = x.data.subarray(Math.floor(at / columns) * depth).subarray(0, depth);
    return row.reduce((sum, entry, k) => sum + entry * matrix.data[k * columns + (at % columns)], 0);
  });
  expect(network.run({ x }).y).toEqual(expected);
});

test("one weight can be a table, a matrix and a bias", async () => {
  const network = await loadOne([1], (b, x) => {
    const table = b.weight([2, 2], [1, 2, 3, 4]);
    const wide = b.reshape(table, [1, 4]);
    return b.concat(
      [b.dense(b.take(table, x), table), b.dense(b.reshape(x, [1, 1]), wide, b.reshape(table, [4]))],
      1,
    );
  });
  expect([...network.run({ x: vector([1]) }).y.data]).toEqual([15, 22, 2, 4, 6, 8]);
});

test("an index that is no position gives NaN", async () => {
  const network = await loadOne(["n"], (b, x) => b.take(b.weight([2], [5, 6]), x));
  const wrong = [-1, 2, 0.5, 2 ** 32, -Infinity, Number.NaN];
  expect(network.run({ x: vector([1, 0, ...wrong]) }).y).toEqual(
    vector([6, 5, ...wrong.map(() => Number.NaN)]),
  );
});

test("NaN spreads through a softmax unless it is hidden", async () => {
  const network = await loadOne([2, 3], (b, x) => b.softmax(x, b.weight([2, 3], [1, 0, 1, 1, 1, 0])));
  const { y } = network.run({ x: filled([2, 3], (_, i) => (i % 3 === 1 ? Number.NaN : 1e30)) });
  expect([...y.data]).toEqual([0.5, 0, 0.5, Number.NaN, Number.NaN, Number.NaN]);
});

const EXACT = {
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tanh: Math.tanh,
  elu: (x) => (x < 0 ? Math.expm1(x) : x),
  sigmoid: (x) => 1 / (1 + Math.exp(-x)),
  softplus: (x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x))),
};

test.each(Object.keys(EXACT))("%s is within 4 parts in 10⁷ over all floats", async (fn) => {
  const sampler = createSampler(3);
  const anyFloat = new Float32Array(
    Uint32Array.from({ length: 20_000 }, () => sampler.below(2 ** 32)).buffer,
  );
  const ordinary = [1, 5, 60].flatMap((scale) => [...tensorOf(sampler, [10_000], scale).data]);
  const x = vector([0, -0, 1, Infinity, -Infinity, 1e-45, ...anyFloat, ...ordinary]);
  const { y } = (await loadOne(["n"], (b, x) => b.unary(fn, x))).run({ x });
  const wrong = x.data.filter((value, i) => {
    const exact = EXACT[fn](value);
    if (!Number.isFinite(Math.fround(exact))) return !Object.is(y.data[i], Math.fround(exact));
    return !(Math.abs(y.data[i] - exact) <= Math.max(4e-7 * Math.abs(exact), 2 ** -126));
  });
  expect([...wrong.subarray(0, 5)]).toEqual([]);
});

test("memory is used again, and grows to the estimate of the largest run", async () => {
  const instantiate = vi.spyOn(WebAssembly, "instantiate");
  const network = await loadOne(["batch", 256], (b, x) =>
    Array(50)
      .fill("tanh")
      .reduce((y, fn) => b.unary(fn, y), x),
  );
  const { memory } = (await instantiate.mock.results[0].value).exports;
  instantiate.mockRestore();
  const tensorBytes = 1024 * 256 * 4;
  // Two tensors, a page for the module itself, and the output's copy.
  expect(network.estimate({ batch: 1024 }).bytes).toBe(3 * tensorBytes + 65_536);
  network.estimate({ batch: 4096 });
  for (const batch of [3, 1024, 1, 700]) network.run({ x: filled([batch, 256], () => 1) });
  expect(memory.buffer.byteLength).toBe(2 * tensorBytes + 65_536);
});

test("the work of a product is about its multiply-adds", async () => {
  const network = await loadOne(["batch", 256], (b, x) =>
    b.dense(x, b.weight([256, 256], new Float32Array(256 ** 2))),
  );
  for (const batch of [1, 100]) {
    const ratio = network.estimate({ batch }).work / (batch * 256 ** 2);
    expect(ratio).toBeGreaterThanOrEqual(1);
    expect(ratio).toBeLessThan(1.1);
  }
});

test("a run over the limit of memory is refused, and the next is served", async () => {
  const network = await loadOne(["n"], (b, x) => b.repeat(x, 0, 1000), { maxBytes: 1 << 20 });
  expect(() => network.run({ x: filled([1000], () => 1) })).toThrow(
    expect.objectContaining({ code: "limit-exceeded" }),
  );
  expect(network.run({ x: vector([7]) }).y).toEqual(filled([1000], () => 7));
});

test.each([
  [{ image: undefined }, 'needs the input "image"'],
  [{ token: vector([1]) }, 'Did you mean "tokens"?'],
  [{ tokens: filled([3, 4], () => 1) }, 'needs "tokens" of shape [2, 4], not [3, 4]'],
  [{ tokens: vector([1, 1]) }, "of shape [2, length], not [2]"],
  [{ tokens: { shape: [2, 4], data: new Float32Array(9) } }, "was given 9 numbers"],
  [{ tokens: { shape: [2, 0.5], data: new Float32Array(1) } }, 'the size "length" as a whole number'],
  [{ tokens: filled([2, 20_000], () => 1) }, "matmul gives [2, 20000, 20000], which is over"],
])("wrong inputs are refused by name: %#", async (change, message) => {
  const network = await loadProgram(sampleProgram());
  const inputs = Object.fromEntries(
    Object.entries({ ...sampleInputs(2, 4), ...change }).filter(([, x]) => x),
  );
  expect(() => network.run(inputs)).toThrow(message);
});
