// Symmetric matrices that are positive semi-definite, as rows. Functions that factor one read its lower triangle.

import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { normal, type Random } from "./random.ts";
import { addScaled, dot } from "./vectors.ts";

export type Square = Float64Array[];

/** The share that is added to the diagonal, so that rounding cannot take a singular matrix's pivot below 0. */
const NUDGE = 1e-12;

export function zeros(size: number): Square {
  return Array.from({ length: size }, () => new Float64Array(size));
}

/** The lower triangular `L` for which `L Lᵀ` is the matrix. */
export function rootOf(square: Square): Square {
  const matrix = new Matrix(square.map((line, i) => line.map((entry, j) => (j > i ? square[j][i] : entry))));
  for (let nudge = NUDGE; nudge < 1; nudge *= 100) {
    for (const [i, line] of square.entries()) matrix.set(i, i, line[i] * (1 + nudge) || Number.MIN_VALUE);
    const factors = new CholeskyDecomposition(matrix);
    if (factors.isPositiveDefinite())
      return square.map((_, i) => Float64Array.from(factors.lowerTriangularMatrix.getRow(i)));
  }
  throw new Error("A matrix that was summed from squares is not positive semi-definite.");
}

/** `L⁻¹ vector`, in place. */
export function divideByRoot(root: Square, vector: Float64Array): Float64Array {
  for (let i = 0; i < root.length; i++) vector[i] = (vector[i] - dot(root[i], vector, i)) / root[i][i];
  return vector;
}

/** `(L Lᵀ)⁻¹ vector`, in place. */
export function solve(root: Square, vector: Float64Array): Float64Array {
  divideByRoot(root, vector);
  for (let i = root.length - 1; i >= 0; i--) {
    vector[i] /= root[i][i];
    addScaled(vector, root[i], -vector[i], i);
  }
  return vector;
}

export function inverseOf(root: Square): Square {
  return zeros(root.length).map((line, i) => solve(root, line.fill(1, i, i + 1)));
}

/** `L vector`, in place. */
export function multiplyByRoot(root: Square, vector: Float64Array): Float64Array {
  for (let i = root.length - 1; i >= 0; i--) vector[i] = dot(root[i], vector, i + 1);
  return vector;
}

export function normalVector(size: number, random: Random): Float64Array {
  return new Float64Array(size).map(() => normal(random));
}

/** Adds a multiple of `square vector`, for a matrix that is filled in whole. It is quick where most of `vector` is 0. */
export function addProduct(into: Float64Array, square: Square, vector: Float64Array, factor: number): void {
  for (let i = 0; i < vector.length; i++) if (vector[i] !== 0) addScaled(into, square[i], factor * vector[i]);
}

/** Adds a multiple of `vector vectorᵀ` to the lower triangle. */
export function addSquare(square: Square, vector: Float64Array, factor: number): void {
  for (let i = 0; i < square.length; i++) addScaled(square[i], vector, factor * vector[i], i + 1);
}
