// WebGPU in Node is Dawn, from the optional package `webgpu`.
import { ElsewiseError } from "../../../core/errors.ts";
import { Gpu } from "./gpu.ts";

/** Dawn's objects do not keep their instance alive, so it is held here for good. */
let instance: GPU | undefined;

/** Starts Dawn, and defines the globals that WebGPU code expects, such as `GPUBufferUsage`. */
export async function startWebGpu(): Promise<GPU> {
  const { create, globals } = await import("webgpu").catch((error: NodeJS.ErrnoException) => {
    const cause =
      error.code === "ERR_MODULE_NOT_FOUND" ? "is not installed" : `did not load (${error.message})`;
    throw noGpu(`A GPU is reached through the package webgpu, which ${cause}. Run: npm install webgpu`);
  });
  Object.assign(globalThis, globals);
  instance ??= create([]) as GPU;
  return instance;
}

/** The machine's fastest adapter, which may be software. */
export async function openGpu(): Promise<Gpu> {
  const adapter = await (await startWebGpu()).requestAdapter({ powerPreference: "high-performance" });
  if (adapter) return new Gpu(await adapter.requestDevice());
  throw noGpu(
    'WebGPU found no adapter. Install the GPU\'s driver (on Linux its Vulkan driver, and the loader: apt install libvulkan1), or use the device "auto".',
  );
}

function noGpu(message: string): ElsewiseError {
  return new ElsewiseError("unsupported-operation", "device", message);
}
