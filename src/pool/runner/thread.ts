// The worker thread in which jobs run, one after another.
import { once } from "node:events";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { traceOf } from "../../../functions/log.ts";
import { ElsewiseError } from "../../core/errors.ts";
import type { Input } from "../queue.ts";
import { type Order, openSolver, type Solver } from "../solver/index.ts";
import type { Ending, Instruction, Report } from "./messages.ts";

const PROGRESS_MS = 250;

const port = parentPort as MessagePort;
const report = (message: Report): void => port.postMessage(message);

async function fetchBundle(): Promise<Uint8Array> {
  report({ type: "needs-bundle" });
  const [{ bundle }] = await once(port, "message");
  return bundle;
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
  const { result, device, warnings } = await solver.solve(await toOrder(input), (share) => {
    if (performance.now() - reported < PROGRESS_MS || !(share >= 0 && share <= 1)) return;
    reported = performance.now();
    report({ type: "progress", share });
  });
  return {
    type: "done",
    result: result instanceof Uint8Array ? result : JSON.stringify(result),
    device,
    warnings,
  };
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
