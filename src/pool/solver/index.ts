import { openGpu } from "./gpu/adapter.ts";
import type { Gpu } from "./gpu/gpu.ts";
import type { DeviceChoice, Solver } from "./order.ts";
import { FallbackSolver } from "./solver.ts";

export type { DeviceChoice, Order, Solution, Solver } from "./order.ts";

/** Fewer rows than this would leave most of a GPU's threads idle. */
const LEAST_AUTO_ROWS = 1000;

/**
 * Open one that may use a GPU only in a process that can die with it: Dawn aborts the whole process if a worker thread
 * is terminated while it waits for the device.
 */
export async function openSolver(choice: DeviceChoice): Promise<Solver> {
  if (choice === "cpu") return new FallbackSolver();
  if (choice === "auto") return new FallbackSolver({ leastRows: LEAST_AUTO_ROWS, open: openHardware });
  const solver = new FallbackSolver({ leastRows: 0, open: openGpu });
  await solver.gpu();
  return solver;
}

async function openHardware(): Promise<Gpu | undefined> {
  const gpu = await openGpu().catch(() => undefined);
  if (!gpu?.isSoftware) return gpu;
  await gpu.close();
  return undefined;
}
