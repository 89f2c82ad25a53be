// The diffusion map Z = √n V Λ of a forest's kernel K (Vu et al. 2025, §3), less its constant eigenvector.
// Nyström's formula codes any row as K₀ Z Λ⁻¹ = √n K₀ V, which is a sum over the row's leaves.

import { LEAF } from "../../../../assembly/core/abi.ts";
import { power } from "../../../core/float.ts";
import type { Session } from "../../../fit/session.ts";
import type { FlatForest } from "../../../kernel/layout.ts";
import type { Warn } from "../../../pack/slot.ts";
import { Diffusion } from "./diffusion-kernel.ts";
import { leadingEigenpairs } from "./eigenpairs.ts";
import type { Routes } from "./routing.ts";

/** An eigenvalue under this is 0, but for the solver's error. */
const NEGLIGIBLE = 1e-6;
/** With a longer residual than this, codes differ visibly from the exact map's. */
const DOUBTFUL = 1e-3;

export interface DiffusionMap {
  /** The same trees, with leaves that add up to a row's code. */
  forest: FlatForest;
  eigenvalues: number[];
  /** For each dimension, each row's coordinate. */
  coordinates: Float64Array[];
}

/** The forest's leaves must be numbered in order, as `prune` leaves them. */
export async function diffusionMap(
  forest: FlatForest,
  routes: Routes,
  dimensions: number,
  session: Session,
  warn: Warn,
): Promise<DiffusionMap> {
  const { nodes } = forest;
  const [rowCount, leafCount] = [routes[0].length, forest.leafValues.length];
  const diffusion = await Diffusion.create(
    routes.map((own) => own.map((node) => nodes[2 * node + 1])),
    leafCount,
  );
  const multiply = (vectors: readonly Float64Array[]): Float64Array[] =>
    diffusion.multiply(vectors).map(centre);
  const { values, vectors, residual } = await leadingEigenpairs(multiply, rowCount, dimensions, session);
  const eigenvalues = values.map((value) => (value < NEGLIGIBLE ? 0 : Math.min(value, 1)));
  const rank = eigenvalues.filter(Boolean).length;
  if (rank < dimensions)
    warn(
      `The trees tell the rows apart in only ${rank} of the ${dimensions} dimensions. The others are always 0.`,
    );
  if (residual > DOUBTFUL) warn("The diffusion map did not settle, so the codes are rough. Try more trees.");

  const scaled = vectors.map((vector, k) => {
    // An eigenvector's sign is arbitrary. Its longer tail is made the upper one.
    const skew = vector.reduce((sum, entry) => sum + power(entry, 3), 0);
    const factor = k < rank ? (skew < 0 ? -1 : 1) * Math.sqrt(rowCount) : 0;
    return vector.map((entry) => entry * factor);
  });
  const byLeaf = diffusion.byLeaf(scaled);
  // Single precision is all that the solver reached, and it halves a compressed bundle.
  const leafValues = new Float64Array(leafCount * dimensions).map((_, at) =>
    Math.fround(byLeaf[at % dimensions][Math.floor(at / dimensions)]),
  );
  const widened = nodes.map((word, at) =>
    at % 2 === 1 && nodes[at - 1] === LEAF ? word * dimensions : word,
  );
  return {
    forest: { ...forest, nodes: widened, leafWidth: dimensions, leafValues },
    eigenvalues,
    coordinates: diffusion.multiply(scaled),
  };
}

/** Takes the constant eigenvector out of a product, in place. */
function centre(vector: Float64Array): Float64Array {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += vector[i];
  for (let i = 0; i < vector.length; i++) vector[i] -= sum / vector.length;
  return vector;
}
