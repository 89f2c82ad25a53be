import type { Device } from "@jax-js/jax";
import * as z from "zod";
import { ElsewiseError } from "../core/errors.ts";

export type DeviceName = "cpu" | "gpu";

/** The option of a method that trains a network. */
export const deviceSchema = z
  .enum(["cpu", "gpu"])
  .optional()
  .describe("cpu by default; gpu needs navigator.gpu")
  .meta({ flag: false });

/** Starts the back end that a device stands for: WebAssembly, or WebGPU. */
export async function openDevice(name: DeviceName): Promise<Device> {
  const backend = name === "gpu" ? "webgpu" : "wasm";
  const { init } = await import("@jax-js/jax");
  if ((await init(backend)).includes(backend)) return backend;
  const message = `There is no GPU to train on: navigator.gpu is absent, or has no adapter. Use the device "cpu".`;
  throw new ElsewiseError("invalid-request", "device", message);
}
