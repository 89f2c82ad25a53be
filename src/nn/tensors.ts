// Tensors on the host, and their way to a device and back.
import { type Device, numpy as np } from "@jax-js/jax";
import { elementsOf, type Tensor } from "../tensor/program.ts";

/** `column` is the place on the last axis, and `row` counts through all the others. */
export type Entry = (row: number, column: number) => number;

export function tensor(shape: readonly number[], entry?: Entry): Tensor {
  const data = new Float32Array(elementsOf(shape));
  const columns = shape.at(-1) ?? 1;
  if (entry)
    for (let at = 0; at < data.length; at++) data[at] = entry(Math.floor(at / columns), at % columns);
  return { shape, data };
}

/** A view of one place on the first axis. */
export function rowOf({ shape, data }: Tensor, row: number): Float32Array {
  const size = data.length / shape[0];
  return data.subarray(row * size, (row + 1) * size);
}

/** These places on the first axis. */
export function pickRows({ shape, data }: Tensor, rows: readonly number[]): Tensor {
  const size = data.length / shape[0];
  const picked = tensor(shape.with(0, rows.length));
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let entry = 0; entry < size; entry++) picked.data[at++] = data[rows[i] * size + entry];
  }
  return picked;
}

/** Without a device, the array follows those that it is used with. */
export function toDevice({ shape, data }: Tensor, device?: Device): np.Array {
  return np.array(data as Float32Array<ArrayBuffer>, { shape: [...shape], device });
}

/** Consumes the array. */
export async function toHost(array: np.Array): Promise<Tensor> {
  const { shape } = array;
  return { shape, data: Float32Array.from(await array.data()) };
}
