// The pool's jobs on this machine's WebGPU adapter, against the same jobs on one of its cores.
import { isDeepStrictEqual } from "node:util";
import { Command, Option } from "commander";
import { load, type PopulationAnswer, type TransportAnswer } from "elsewise";
import { openGpu } from "../dist/src/pool/solver/gpu/adapter.js";
import { type Order, openSolver, type Solution, type Solver } from "../dist/src/pool/solver/index.js";
import { FOREST, fitOrder, forestOrders, sample } from "./gpu/orders.ts";
import { figure, machine, markdown } from "./support/figures.ts";

interface Case {
  name: string;
  rows: number;
  order(rows: number): Order;
  /** The number that the two devices must agree on, within the tolerance. Without one, they must agree on all. */
  measure?(result: unknown): number | Promise<number>;
  tolerance?: number;
}

/** The share of the rows that each size takes. */
const SIZES = { small: 0.02, full: 1 };
/** A first, smaller job compiles the shaders and loads the bundle. */
const WARM_UP_SHARE = 0.1;
const LEAST_ROWS = 50;

const HEADER = ["Job", "Ran on", "Rows", "CPU ms", "WebGPU ms", "Ratio", "Difference"];

const KEY = `The forest has ${FOREST.trees} random trees of depth ${FOREST.depth} on ${FOREST.features} features, and ${figure(FOREST.regions)} live regions.

- **Times**: one whole job, with its checks and its copies to and from the device, after a smaller one.
- **Ratio**: the CPU's time over WebGPU's, so over 1 where WebGPU is faster.
- **Difference**: relative, in the distance, the objective's fall or the treatment's effect; "none" for equal answers.
`;

const { size } = new Command("npm run bench -- gpu")
  .description("Fails if the devices disagree, or if a job leaves the GPU.")
  .addOption(
    new Option("--size <size>", "full by default, and small on software").choices(Object.keys(SIZES)),
  )
  .parse()
  .opts<{ size?: keyof typeof SIZES }>();

const adapter = await openGpu().catch((error: Error) => {
  console.log(`Nothing was measured. ${error.message}`);
  process.exit();
});
await adapter.close();
const share = SIZES[size ?? (adapter.isSoftware ? "small" : "full")];
const ask = await forestOrders();

const CASES: Case[] = [
  { name: "predict", rows: 400_000, order: (rows) => ask("predict", { instances: sample(rows) }) },
  {
    name: "live recourse",
    rows: 10_000,
    order: (rows) => ask("recourse", { instances: sample(rows), target: { class: "yes" }, search: "live" }),
  },
  {
    name: "population",
    rows: 20_000,
    order: (rows) => ask("population", { rows: sample(rows), target: { class: "yes", shift: 0.1 } }),
    measure(result) {
      const { trace } = result as PopulationAnswer;
      return trace[0].objective - trace[trace.length - 1].objective;
    },
    tolerance: 0.05,
  },
  {
    name: "transport",
    rows: 400_000,
    order: (rows) => ({ kind: "transport", request: { source: sample(rows), target: sample(rows, 0.1) } }),
    measure: (result) => (result as TransportAnswer).distance,
    tolerance: 1e-5,
  },
  {
    name: "fit",
    rows: 3000,
    order: fitOrder,
    async measure(result) {
      const explainer = await load(result as Uint8Array);
      return (
        explainer.outcome({ instance: { x: 0, z: 0.5, y: 0.5 }, treatments: [1] }).outcomes[0].value - 0.5
      );
    },
    tolerance: 0.05,
  },
];

async function timedOn(solver: Solver, warmUp: Order, order: Order): Promise<Solution & { ms: number }> {
  await solver.solve(warmUp, () => {});
  const start = performance.now();
  return { ...(await solver.solve(order, () => {})), ms: performance.now() - start };
}

const solvers = { cpu: await openSolver("cpu"), gpu: await openSolver("gpu") };
const lines: string[][] = [];
for (const { name, rows, order, measure, tolerance = 0 } of CASES) {
  const count = rows * share;
  const [warmUp, whole] = [Math.max(LEAST_ROWS, WARM_UP_SHARE * count), count].map(order);
  const cpu = await timedOn(solvers.cpu, warmUp, whole);
  const gpu = await timedOn(solvers.gpu, warmUp, whole);
  const difference = measure
    ? Math.abs((await measure(gpu.result)) / (await measure(cpu.result)) - 1)
    : Number(!isDeepStrictEqual(gpu.result, cpu.result));
  if (!(difference <= tolerance) || gpu.device === "cpu") process.exitCode = 1;
  if (gpu.device === "cpu") console.error(gpu.warnings.join("\n"));
  const figures = [count, cpu.ms, gpu.ms, cpu.ms / gpu.ms].map(figure);
  lines.push([name, gpu.device, ...figures, difference === 0 ? "none" : difference.toExponential(0)]);
}
await solvers.gpu.close();

const caveat = adapter.isSoftware
  ? ", which is software that runs on the CPU: its times say nothing of a GPU"
  : "";
console.log(
  `${machine()}. The adapter is ${adapter.name}${caveat}.\n\n${markdown(HEADER, lines, 2)}\n${KEY}`,
);
