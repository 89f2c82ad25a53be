// Networks train on jax-js's WebGPU back end. It asks `navigator.gpu` for a device of its own, once in a process.
import { type FitOptions, fit as fitBundle } from "../../../train/fit.ts";
import { methodList } from "../../../train/methods.ts";
import { startWebGpu } from "../gpu/adapter.ts";
import type { Job, Listeners } from "./job.ts";

/** Aborted for good once jax-js's device is lost or has reported a fault, after which its numbers mean nothing. */
let health: Promise<AbortSignal> | undefined;

export function fitJob(options: FitOptions): Job {
  const hasDevice = methodList.some(
    ([name, method]) => name === options.method && "device" in method.options,
  );
  if (!hasDevice)
    return { onCpu: (listeners) => fitBundle({ ...options, ...listeners }), gpuWay: () => undefined };
  return {
    onCpu: (listeners) => fitBundle({ ...options, ...listeners, device: "cpu" } as FitOptions),
    // The table is yet to be read, and training passes over it many times.
    gpuWay: () => ({ rows: Infinity, run: (_, listeners) => onGpu(options, listeners) }),
  };
}

async function onGpu(options: FitOptions, listeners: Listeners): Promise<Uint8Array> {
  health ??= startBackEnd();
  const broken = await health;
  const signal = AbortSignal.any(options.signal ? [options.signal, broken] : [broken]);
  try {
    return await fitBundle({ ...options, ...listeners, signal, device: "gpu" } as FitOptions);
  } finally {
    // This cause outranks both a result and an error that it led to, such as a fit that seems to have diverged.
    broken.throwIfAborted();
  }
}

async function startBackEnd(): Promise<AbortSignal> {
  // Node 20 has no navigator.
  globalThis.navigator ??= { userAgent: "Node.js" } as Navigator;
  Object.defineProperty(navigator, "gpu", { value: await startWebGpu(), configurable: true });
  const { init, getWebGPUDevice } = await import("@jax-js/jax");
  await init("webgpu");
  const device = getWebGPUDevice();
  const controller = new AbortController();
  device.lost.then(() => controller.abort(new Error("The device was lost.")));
  device.addEventListener("uncapturederror", ({ error }) => controller.abort(new Error(error.message)));
  return controller.signal;
}
