import { type Device, numpy as np } from "@jax-js/jax";

/** Numbers on the host, row after row. */
export interface Matrix {
  rows: number;
  columns: number;
  values: Float32Array<ArrayBuffer>;
}

export function matrix(
  rows: number,
  columns: number,
  entry?: (row: number, column: number) => number,
): Matrix {
  const values = new Float32Array(rows * columns);
  if (entry)
    for (let at = 0; at < values.length; at++) values[at] = entry(Math.floor(at / columns), at % columns);
  return { rows, columns, values };
}

export function rowOf({ columns, values }: Matrix, row: number): Float32Array {
  return values.subarray(row * columns, (row + 1) * columns);
}

export function pickRows({ columns, values }: Matrix, rows: readonly number[]): Matrix {
  const picked = matrix(rows.length, columns);
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let column = 0; column < columns; column++) picked.values[at++] = values[rows[i] * columns + column];
  }
  return picked;
}

export function toDevice({ rows, columns, values }: Matrix, device: Device): np.Array {
  return np.array(values, { shape: [rows, columns], device });
}

/** Consumes the array. */
export async function toHost(array: np.Array): Promise<Matrix> {
  const [rows, columns] = array.shape;
  return { rows, columns, values: Float32Array.from(await array.data()) };
}
