// The tensor runtime beside jax-js's wasm back end and onnxruntime-web, each on one thread and in its own layout.
// A time runs from the inputs in a Float32Array to the output in another. Weights are loaded beforehand.
import { defaultDevice, init, type Array as JaxArray, jit, lax, numpy as np } from "@jax-js/jax";
import * as ort from "onnxruntime-web";
import { createRandom } from "../dist/src/core/random.js";
import { ProgramBuilder, type Value } from "../dist/src/tensor/builder.js";
import { elementsOf, type Tensor } from "../dist/src/tensor/program.js";
import { loadProgram } from "../dist/src/tensor/runtime.js";
import { figure, machine, markdown, median } from "./support/figures.ts";
import { onnxModel } from "./tensor/onnx.ts";

const WARM_UP_MS = 1000;
const ROUNDS = 10;
const TURN_MS = 50;
const TOLERANCE = 1e-4;

/** An operator of x and w. The tensors are in the peers' layout. */
interface Case {
  name: string;
  x: Tensor;
  w: Tensor;
  isWeight: boolean;
  /** The terms of each entry of the result. */
  depth: number;
  /** The order of the axes in Elsewise's layout, of x and the result, and of w. */
  axes: [number[], number[]];
  build(builder: ProgramBuilder, x: Value, w: Value): Value;
  jax(x: JaxArray, w: JaxArray): JaxArray;
  onnx: [operator: string, attributes: Record<string, number[]>];
}

type Runner = () => Tensor | Promise<Tensor>;

const random = createRandom(1);
const draw = (...shape: number[]): Tensor => ({
  shape,
  data: Float32Array.from({ length: elementsOf(shape) }, () => random() - 0.5),
});
const toJax = ({ shape, data }: Tensor): JaxArray =>
  np.array(data as Float32Array<ArrayBuffer>, { shape: [...shape] });
const fromJax = (array: JaxArray): Tensor => ({ shape: array.shape, data: array.dataSync() as Float32Array });
const transposed = (tensor: Tensor, axes: number[]): Tensor => fromJax(np.transpose(toJax(tensor), axes));

function product(name: string, rows: number, isWeight: boolean): Case {
  return {
    name,
    x: draw(rows, 256),
    w: draw(256, 256),
    isWeight,
    depth: 256,
    axes: [
      [0, 1],
      [0, 1],
    ],
    build: (builder, x, w) => builder.dense(x, w),
    jax: np.matmul,
    onnx: ["MatMul", {}],
  };
}

function convolution(name: string, pad: number): Case {
  const padding: [number, number][] = [
    [pad, pad],
    [pad, pad],
  ];
  return {
    name,
    x: draw(1, 32, 32, 32),
    w: draw(32, 32, 3, 3),
    isWeight: true,
    depth: 32 * 3 * 3,
    axes: [
      [0, 2, 3, 1],
      [2, 3, 1, 0],
    ],
    build: (builder, x, w) => builder.conv(x, w, { padding }),
    jax: (x, w) => lax.convGeneralDilated(x, w, [1, 1], padding),
    onnx: ["Conv", { pads: padding.flat() }],
  };
}

async function elsewise({ isWeight, axes, build, ...given }: Case): Promise<Runner> {
  const [x, w] = [transposed(given.x, axes[0]), transposed(given.w, axes[1])];
  const builder = new ProgramBuilder();
  const right = isWeight ? builder.weight(w.shape, w.data) : builder.input("w", w.shape);
  const network = await loadProgram(
    builder.finish({ y: build(builder, builder.input("x", x.shape), right) }),
  );
  return () => network.run(isWeight ? { x } : { x, w }).y;
}

function jaxJs({ x, w, isWeight, jax }: Case): Runner {
  const [compiled, weight] = [jit((x: JaxArray, w: JaxArray) => jax(x, w)), toJax(w)];
  return () => fromJax(compiled(toJax(x), isWeight ? weight.ref : toJax(w)));
}

async function onnxRuntime({ x, w, isWeight, onnx: [operator, attributes] }: Case): Promise<Runner> {
  const inputs: Record<string, Tensor> = isWeight ? { x } : { x, w };
  const model = onnxModel(operator, inputs, isWeight ? { w } : {}, attributes);
  const session = await ort.InferenceSession.create(model, { executionProviders: ["wasm"] });
  // jax-js starts threads if there is a global Worker. Node has none, but onnxruntime-web has just set one.
  Reflect.deleteProperty(globalThis, "Worker");
  const feeds = Object.fromEntries(
    Object.entries(inputs).map(([name, { shape, data }]) => [name, new ort.Tensor(data, shape)]),
  );
  return async () => {
    const { y } = await session.run(feeds);
    return { shape: y.dims, data: y.data as Float32Array };
  };
}

/** The time of each run, for at least so long. */
async function timesOf(run: Runner, ms: number): Promise<number[]> {
  const times: number[] = [];
  for (const end = performance.now() + ms; performance.now() < end; ) {
    const start = performance.now();
    await run();
    times.push(performance.now() - start);
  }
  return times;
}

async function compare(subject: Case): Promise<string[]> {
  const runners = [await elsewise(subject), jaxJs(subject), await onnxRuntime(subject)];
  const ours = await runners[0]();
  for (const peer of runners.slice(1)) {
    const { shape, data } = transposed(await peer(), subject.axes[0]);
    const agrees =
      String(shape) === String(ours.shape) &&
      data.every((value, i) => Math.abs(value - ours.data[i]) < TOLERANCE);
    if (!agrees) throw new Error(`A peer gives another result for: ${subject.name}`);
  }
  for (const run of runners) await timesOf(run, WARM_UP_MS);
  // They take turns, so that a change in the machine's speed falls on all alike.
  const times = runners.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [i, run] of runners.entries()) times[i].push(...(await timesOf(run, TURN_MS)));
  const [own, jax, onnx] = times.map(median);
  const gigaflops = (2 * ours.data.length * subject.depth) / own / 1e6;
  return [subject.name, ...[own, gigaflops, jax, jax / own, onnx, onnx / own].map(figure)];
}

ort.env.wasm.numThreads = 1;
await init("wasm");
defaultDevice("wasm");

const rows: string[][] = [];
for (const subject of [
  product("256 × 256 by 256 × 256", 256, false),
  product("256 rows by 256 × 256 weights", 256, true),
  product("1 row by 256 × 256 weights", 1, true),
  convolution("3 × 3 convolution, padded", 1),
  convolution("3 × 3 convolution, not padded", 0),
])
  rows.push(await compare(subject));
console.log(`${machine()}\n`);
console.log(
  markdown(["Operator", "Elsewise ms", "GFLOP/s", "jax-js ms", "Ratio", "onnxruntime-web ms", "Ratio"], rows),
);
