import { normal, type Random } from "../../core/random.ts";

/** The most directions that are kept at right angles to each other, which bounds the work of drawing one. */
const LARGEST_FRAME = 32;
const NORMAL_STEPS = 50;

/**
 * Unit vectors, end to end. Each is uniform on the sphere, and those of one frame are at right angles, which
 * estimates a sliced distance with less variance than independent ones do (Rowland et al. 2019).
 */
export function randomDirections(count: number, width: number, random: Random): Float64Array {
  const directions = new Float64Array(count * width);
  const frame = Math.min(width, LARGEST_FRAME);
  for (let k = 0; k < count; k++) {
    const start = k * width;
    for (let i = 0; i < width; i++) directions[start + i] = normal(random);
    for (let earlier = start - (k % frame) * width; earlier < start; earlier += width) {
      const overlap = dot(directions, start, earlier, width);
      for (let i = 0; i < width; i++) directions[start + i] -= overlap * directions[earlier + i];
    }
    const length = Math.sqrt(dot(directions, start, start, width));
    for (let i = 0; i < width; i++) directions[start + i] /= length;
  }
  return directions;
}

/** What one direction takes to draw, in steps of about a nanosecond. */
export function drawingSteps(width: number): number {
  return width * (NORMAL_STEPS + 2 * Math.min(width, LARGEST_FRAME));
}

function dot(vectors: Float64Array, a: number, b: number, width: number): number {
  let sum = 0;
  for (let i = 0; i < width; i++) sum += vectors[a + i] * vectors[b + i];
  return sum;
}
