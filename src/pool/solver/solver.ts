import { ElsewiseError } from "../../core/errors.ts";
import type { Engine } from "../../engine/engine.ts";
import { openEngine } from "../../library/bundles.ts";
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
    const job = await this.#jobOf(order);
    const warnings = new Set<string>();
    let reached = 0;
    const listeners: Listeners = {
      onWarning: (message) => warnings.add(message),
      // A job that starts again has not gone back.
      onProgress: (done, total) => {
        reached = Math.max(reached, done / total || 0);
        onProgress(reached);
      },
    };
    const done = (await this.#tryGpu(job, listeners)) ?? {
      result: await job.onCpu(listeners),
      device: "cpu",
    };
    return { ...done, warnings: [...warnings] };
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
      this.#last = { version, engine: await openEngine(await order.bundle()) };
    return operationJob(this.#last.engine, order.operation, order.request);
  }

  async #tryGpu(job: Job, listeners: Listeners): Promise<Omit<Solution, "warnings"> | undefined> {
    if (!this.#policy) return undefined;
    const way = job.gpuWay();
    if (!way || way.rows < this.#policy.leastRows) return undefined;
    let gpu: Gpu | undefined;
    try {
      gpu = await this.gpu();
      return gpu && { result: await way.run(gpu, listeners), device: `gpu: ${gpu.name}` };
    } catch (error) {
      const isBadInput = error instanceof ElsewiseError && error.field !== "device";
      if (isBadInput) throw error;
      listeners.onWarning(`The GPU could not do this job, so the CPU did. ${(error as Error).message}`);
      await this.#dropGpu();
      return undefined;
    } finally {
      gpu?.release();
    }
  }

  async #dropGpu(): Promise<void> {
    const gpu = await this.#gpu?.catch(() => undefined);
    this.#gpu = undefined;
    await gpu?.close();
  }
}
