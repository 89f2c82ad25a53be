// What a node becomes once its shapes and addresses are known.
import type { TensorExports } from "../kernel/generated/tensor.ts";
import type { Ptr } from "../kernel/pointers.ts";

export const FLOAT_BYTES = Float32Array.BYTES_PER_ELEMENT;

/** A tensor in the kernel's memory. */
export interface Placed {
  readonly shape: readonly number[];
  /** Counted in floats. It is never 0, which the kernel takes for an argument that is absent. */
  readonly address: number;
  /** It is a weight that was packed for products when the program was loaded. */
  readonly packed?: boolean;
}

export interface Site {
  readonly out: Placed;
  readonly args: readonly Placed[];
  /** The address of so many floats, for this step alone. */
  scratch(floats: number): number;
}

export interface Step {
  /** In multiply-adds of a product, or in what takes about as long. */
  readonly work: number;
  run(kernel: TensorExports): void;
}

/** The work of reading and writing an entry, of an exponential or its like, and of a call into the kernel. */
export const WORK = { entry: 8, exponential: 40, call: 500 };

export function pointer(address: number): Ptr<"f32"> {
  return (address * FLOAT_BYTES) as Ptr<"f32">;
}

export function pointerOrNone(tensor: Placed | undefined, offset = 0): Ptr<"f32"> | 0 {
  return tensor ? pointer(tensor.address + offset) : 0;
}

export function roundUp(count: number, unit: number): number {
  return Math.ceil(count / unit) * unit;
}
