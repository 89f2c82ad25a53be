// The worker thread in which jobs run, one after another.
import { once } from "node:events";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { traceOf } from "../../../functions/log.ts";
import { ElsewiseError } from "../../core/errors.ts";
import type { BatchAnswer } from "../../engine/batch.ts";
import type { Input } from "../queue.ts";
import { Cutter, type Piece } from "../results/pieces.ts";
import { type Order, openSolver, type Solver } from "../solver/index.ts";
import type { Ending, Instruction, Report } from "./messages.ts";
import { partsOf } from "./parts.ts";

const PROGRESS_MS = 250;

const port = parentPort as MessagePort;
const report = (message: Report): void => port.postMessage(message);

async function fetchBundle(): Promise<Uint8Array> {
  report({ type: "needs-bundle" });
  const [{ bundle }] = await once(port, "message");
  return bundle;
}

async function sendPiece(piece: Piece): Promise<void> {
  report({ type: "piece", piece });
  await once(port, "message");
}

async function toOrder({ operation, version, request: text }: Input): Promise<Order> {
  const request = text === null ? undefined : JSON.parse(text);
  if (operation === "transport") return { kind: "transport", request };
  if (operation === "fit")
    return { kind: "fit", options: { ...request, onto: version ? await fetchBundle() : undefined } };
  return { kind: "operation", operation, version: version ?? "", bundle: fetchBundle, request };
}

async function run(solver: Solver, input: Input): Promise<Ending> {
  let reported = performance.now();
  const onProgress = (share: number): void => {
    if (performance.now() - reported < PROGRESS_MS || !(share >= 0 && share <= 1)) return;
    reported = performance.now();
    report({ type: "progress", share });
  };
  const order = await toOrder(input);
  const [parts, cutter] = [partsOf(order), new Cutter(sendPiece)];
  if (!parts) {
    const { result, ...facts } = await solver.solve(order, onProgress);
    if (result instanceof Uint8Array) return { type: "done", result, ...facts };
    await cutter.addWhole(result);
    return { type: "done", result: cutter.end(), ...facts };
  }
  const warnings = new Set<string>();
  let device = "cpu";
  for (const [done, part] of parts.entries()) {
    const solution = await solver.solve(part, (share) => onProgress((done + share) / parts.length));
    await cutter.addRows((solution.result as BatchAnswer<unknown>).results);
    for (const warning of solution.warnings) warnings.add(warning);
    if (solution.device !== "cpu") device = solution.device;
  }
  return { type: "done", result: cutter.end(), device, warnings: [...warnings] };
}

function toEnding(error: unknown): Ending {
  if (!(error instanceof ElsewiseError)) return { type: "crashed", cause: traceOf(error) };
  return { type: "refused", code: error.code, field: error.field, detail: error.message };
}

try {
  const solver = await openSolver(workerData);
  port.on("message", async (instruction: Instruction) => {
    if (instruction.type === "run") report(await run(solver, instruction.input).catch(toEnding));
  });
  report({ type: "ready" });
} catch (error) {
  report(toEnding(error));
}
