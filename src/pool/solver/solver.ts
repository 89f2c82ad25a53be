import { Engine } from "../../engine.ts";
import { ElsewiseError } from "../../errors.ts";
import type { Gpu } from "./gpu/gpu.ts";
import { fitJob } from "./jobs/fit.ts";
import type { Job, Listeners } from "./jobs/job.ts";
import { operationJob } from "./jobs/operation.ts";
import { transportJob } from "./jobs/transport.ts";
import type { Order, Solution, Solver } from "./order.ts";

/** Which jobs go to a GPU, and how to get one. */
export interface GpuPolicy {
  leastRows: number;
  /** Gives nothing if the machine has no GPU that is wanted. */
  open(): Promise<Gpu | undefined>;
}

/** Runs a job on a GPU where it can, and from the start on the CPU if that fails. */
export class FallbackSolver implements Solver {
  readonly #policy?: GpuPolicy;
  #gpu?: Promise<Gpu | undefined>;
  #last?: { version: string; engine: Engine };

  constructor(policy?: GpuPolicy) {
    this.#policy = policy;
  }

  /** The device, which is opened when it is first wanted, and again after a failure. */
  gpu(): Promise<Gpu | undefined> | undefined {
    this.#gpu ??= this.#policy?.open();
    return this.#gpu;
  }

  async solve(order: Order, onProgress: (share: number) => void): Promise<Solution> {
    const { onCpu, onGpu } = await this.#jobOf(order);
    const warnings = new Set<string>();
    let reached = 0;
    const listeners: Listeners = {
      onWarning: (message) => warnings.add(message),
      onProgress: (done, total) => {
        reached = Math.max(reached, done / total || 0);
        onProgress(reached);
      },
    };
    if (onGpu && this.#policy && onGpu.rows >= this.#policy.leastRows) {
      let gpu: Gpu | undefined;
      try {
        gpu = await this.gpu();
        if (gpu)
          return {
            result: await onGpu.run(gpu, listeners),
            device: `gpu: ${gpu.name}`,
            warnings: [...warnings],
          };
      } catch (error) {
        if (error instanceof ElsewiseError && error.field !== "device") throw error;
        warnings.add(`The GPU could not do this job, so the CPU did. ${(error as Error).message}`);
        await this.#dropGpu();
      } finally {
        gpu?.release();
      }
    }
    return { result: await onCpu(listeners), device: "cpu", warnings: [...warnings] };
  }

  async close(): Promise<void> {
    this.#last = undefined;
    await this.#dropGpu();
  }

  async #jobOf(order: Order): Promise<Job> {
    if (order.kind === "transport") return transportJob(order.request);
    if (order.kind === "fit") return fitJob(order.options);
    const { version } = order;
    if (this.#last?.version !== version)
      this.#last = { version, engine: await Engine.open(await order.bundle()) };
    return operationJob(this.#last.engine, order.operation, order.request);
  }

  async #dropGpu(): Promise<void> {
    const gpu = await this.#gpu?.catch(() => undefined);
    this.#gpu = undefined;
    await gpu?.close();
  }
}
