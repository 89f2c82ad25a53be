// The process around a job's thread. A thread alone is not enough: Node limits its heap but not its WebAssembly
// memory, and ending one that is waiting on a GPU aborts its whole process. This main thread stays idle, so it can
// watch all the memory there is, and notice at once when the pool has gone.
import { Worker } from "node:worker_threads";
import { traceOf } from "../../../functions/log.ts";
import type { Instruction, Report } from "./messages.ts";

const WATCH_MS = 25;
/** The heap's share of the limit. Under a cap, V8 collects its garbage before the limit is reached. */
const HEAP_SHARE = 0.75;

const [device, mebibytes] = [process.argv[2], Number(process.argv[3])];
const report = (message: Report): void => {
  if (process.connected) process.send?.({ ...message, residentBytes: process.memoryUsage.rss() });
};

const thread = new Worker(new URL("./thread.js", import.meta.url), {
  workerData: device,
  resourceLimits: { maxOldGenerationSizeMb: Math.floor(HEAP_SHARE * mebibytes) },
});
thread.on("message", report);
thread.on("error", (error: NodeJS.ErrnoException) =>
  report(
    error.code === "ERR_WORKER_OUT_OF_MEMORY"
      ? { type: "out-of-memory" }
      : { type: "crashed", cause: traceOf(error) },
  ),
);
process.on("message", (instruction: Instruction) => thread.postMessage(instruction));

setInterval(() => {
  if (process.memoryUsage.rss() > mebibytes * 2 ** 20) report({ type: "out-of-memory" });
}, WATCH_MS);

process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
// A terminal signals the whole group, but it is the pool that decides when its jobs stop.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
