// Loops over tensors that lie in memory with any strides. A kernel runs the last two axes, and `walk` the rest.
import { elementsOf } from "./program.ts";

/** Some tensors that are read or written together: a shape, and each one's strides along it, in floats. */
export interface Loop {
  readonly shape: readonly number[];
  readonly strides: readonly (readonly number[])[];
}

/** The strides of a row-major tensor, broadcast to `rank` axes. Along an axis of length 1 they are 0. */
export function stridesOf(shape: readonly number[], rank = shape.length): number[] {
  const own = shape.map((length, axis) => (length === 1 ? 0 : elementsOf(shape.slice(axis + 1))));
  return [...Array<number>(rank - shape.length).fill(0), ...own];
}

/** The same loop with as few axes as will do: neighbours are joined wherever every tensor runs on across them. */
export function simplify({ shape, strides }: Loop): Loop {
  const joined = { shape: [] as number[], strides: strides.map((): number[] => []) };
  shape.forEach((length, axis) => {
    if (length === 1) return;
    const last = joined.shape.length - 1;
    const runsOn = last >= 0 && strides.every((own, i) => joined.strides[i][last] === own[axis] * length);
    const at = runsOn ? last : last + 1;
    joined.shape[at] = length * (runsOn ? joined.shape[last] : 1);
    for (const [i, own] of strides.entries()) joined.strides[i][at] = own[axis];
  });
  return joined;
}

/** The last two axes, with axes of length 1 added if there are fewer, and the loop over those before them. */
export function splitMatrices({ shape, strides }: Loop): { matrix: Loop; outer: Loop } {
  return {
    matrix: { shape: [1, 1, ...shape].slice(-2), strides: strides.map((own) => [0, 0, ...own].slice(-2)) },
    outer: { shape: shape.slice(0, -2), strides: strides.map((own) => own.slice(0, -2)) },
  };
}

/** Visits every place of a loop, with each tensor's offset there. */
export function walk({ shape, strides }: Loop, visit: (offsets: readonly number[]) => void): void {
  const offsets = strides.map(() => 0);
  const along = (axis: number): void => {
    if (axis === shape.length) {
      visit(offsets);
      return;
    }
    for (let place = 0; place < shape[axis]; place++) {
      along(axis + 1);
      for (let i = 0; i < offsets.length; i++) offsets[i] += strides[i][axis];
    }
    for (let i = 0; i < offsets.length; i++) offsets[i] -= strides[i][axis] * shape[axis];
  };
  along(0);
}
