/** `into += factor × vector`, over the first `count` entries. */
export function addScaled(
  into: Float64Array,
  vector: Float64Array,
  factor: number,
  count = into.length,
): void {
  for (let i = 0; i < count; i++) into[i] += factor * vector[i];
}

export function dot(a: Float64Array, b: Float64Array, count = a.length): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}

export function meanOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}
