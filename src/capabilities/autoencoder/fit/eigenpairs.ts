// The leading eigenpairs of a symmetric matrix with eigenvalues from 0 to 1, known only by its products: subspace
// iteration with a Chebyshev filter (Zhou, Saad, Tiago and Chelikowsky 2006). A block of vectors finds repeated
// eigenvalues, as of a table that falls into separate groups, where a single Krylov sequence would not.
import { EigenvalueDecomposition } from "ml-matrix";
import type { Random } from "../../../core/random.ts";
import { normalVector } from "../../../core/symmetric.ts";
import { addScaled, dot } from "../../../core/vectors.ts";
import type { Session } from "../../../fit/session.ts";

export const MOST_PASSES = 40;
const TOLERANCE = 1e-7;
const MOST_DEGREE = 12;
/** The most by which a filter may favour one direction over another, so that rounding loses none. */
const MOST_GAIN = 1e8;
/** The block has at least this many vectors more than are wanted, and a multiple of it in all. */
const SPARE = 8;

export type Multiply = (vectors: readonly Float64Array[]) => Float64Array[];

export interface Eigenpairs {
  /** Descending. */
  values: number[];
  vectors: Float64Array[];
  /** The longest of the vectors `A v − λ v`. */
  residual: number;
}

export async function leadingEigenpairs(
  multiply: Multiply,
  size: number,
  count: number,
  session: Session,
): Promise<Eigenpairs> {
  const width = Math.min(size, SPARE * Math.ceil((1.25 * count) / SPARE + 1));
  let block = Array.from({ length: width }, () => normalVector(size, session.random));
  for (let pass = 1; ; pass++) {
    const { values, vectors } = ritzPairs(orthonormalise(block, session.random), multiply);
    const products = multiply(vectors);
    const residual = Math.max(
      ...vectors.slice(0, count).map((vector, k) => residualOf(vector, products[k], values[k])),
    );
    if (residual <= TOLERANCE || pass === MOST_PASSES) {
      await session.advance(MOST_PASSES - pass + 1);
      return { values: values.slice(0, count), vectors: vectors.slice(0, count), residual };
    }
    await session.advance(1);
    block = await filter(vectors, products, values[width - 1], multiply, session);
  }
}

/** In place, by Gram and Schmidt's method, twice. A vector that the earlier ones span gives way to a random one. */
function orthonormalise(block: Float64Array[], random: Random): Float64Array[] {
  for (let k = 0; k < block.length; ) {
    const vector = block[k];
    const before = Math.sqrt(dot(vector, vector));
    for (let turn = 0; turn < 2 * k; turn++)
      addScaled(vector, block[turn % k], -dot(vector, block[turn % k]));
    const length = Math.sqrt(dot(vector, vector));
    if (length > 1e-13 * before) block[k++] = vector.map((entry) => entry / length);
    else block[k] = normalVector(vector.length, random);
  }
  return block;
}

/** The best eigenpairs within the span of an orthonormal basis, after Rayleigh and Ritz. */
function ritzPairs(basis: Float64Array[], multiply: Multiply): Omit<Eigenpairs, "residual"> {
  const products = multiply(basis);
  const lower = basis.map((vector, i) => products.slice(0, i + 1).map((product) => dot(vector, product)));
  const projected = lower.map((line, i) => lower.map((other, j) => line[j] ?? other[i]));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected, {
    assumeSymmetric: true,
  });
  const order = [...basis.keys()].sort((a, b) => realEigenvalues[b] - realEigenvalues[a]);
  const vectors = order.map((k) => {
    const sum = new Float64Array(basis[0].length);
    for (const [i, vector] of basis.entries()) addScaled(sum, vector, eigenvectorMatrix.get(i, k));
    return sum;
  });
  return { values: order.map((k) => realEigenvalues[k]), vectors };
}

function residualOf(vector: Float64Array, product: Float64Array, value: number): number {
  const gap = product.slice();
  addScaled(gap, vector, -value);
  return Math.sqrt(dot(gap, gap));
}

/** Applies the Chebyshev polynomial that is small from 0 to `least`, and grows fastest above it. */
async function filter(
  vectors: Float64Array[],
  products: Float64Array[],
  least: number,
  multiply: Multiply,
  session: Session,
): Promise<Float64Array[]> {
  const stretch = 2 / Math.min(Math.max(least, 1 / MOST_GAIN), 0.99);
  const degree = Math.min(MOST_DEGREE, Math.log(MOST_GAIN) / Math.acosh(stretch - 1));
  let previous = vectors;
  let current: Float64Array[] = products.map((product, k) =>
    product.map((entry, i) => stretch * entry - vectors[k][i]),
  );
  for (let reached = 2; reached <= degree; reached++) {
    const next = multiply(current);
    for (const [k, product] of next.entries()) {
      const [last, before] = [current[k], previous[k]];
      for (let i = 0; i < product.length; i++) product[i] = 2 * (stretch * product[i] - last[i]) - before[i];
    }
    [previous, current] = [current, next];
    await session.advance(0);
  }
  return current;
}
