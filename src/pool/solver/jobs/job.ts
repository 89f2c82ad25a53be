import type { OnProgress } from "../../../engine/operation.ts";
import type { Gpu } from "../gpu/gpu.ts";

export interface Listeners {
  onProgress: OnProgress;
  onWarning: (message: string) => void;
}

/** A way to do a job with a GPU. It may fail at any point, and leaves nothing that spoils a run on the CPU. */
export interface GpuWay {
  /** How many rows the device would work on side by side. */
  rows: number;
  run(gpu: Gpu, listeners: Listeners): Promise<unknown>;
}

/** An order, and the ways to fill it. */
export interface Job {
  onCpu(listeners: Listeners): unknown;
  /** Nothing where no shader covers its bulk. */
  gpuWay(): GpuWay | undefined;
}
