// On a line, optimal transport matches quantiles. Of n sorted values, the one of rank r goes to the target's
// quantiles from r/n to (r + 1)/n: its slot. The mean squared way there is (value − mean)² + variance, so these
// two numbers a slot are all that is needed of a target, whatever its size.
import { Vec } from "../core/memory";

/** The mean and the variance of each of `slotCount` slots of a sorted sample. */
export function describeSlots(
  sample: Vec<f64>,
  size: i32,
  slotCount: i32,
  means: Vec<f64>,
  variances: Vec<f64>,
): void {
  if (size === slotCount) {
    means.copy(sample, size);
    variances.clear(size);
    return;
  }
  // Mass is counted in whole units: a slot holds `size` of them, and a value of the sample has `slotCount`.
  const unit = 1 / f64(size);
  let index = 0;
  let left = slotCount;
  for (let slot = 0; slot < slotCount; slot++) {
    // Moments about the slot's first value lose no digits to a large mean.
    const origin = sample[index];
    let sum: f64 = 0;
    let squares: f64 = 0;
    for (let room = size; room > 0; ) {
      const mass = min(room, left);
      const offset = sample[index] - origin;
      sum += mass * offset;
      squares += mass * offset * offset;
      room -= mass;
      left -= mass;
      index += i32(left === 0);
      left = select(slotCount, left, left === 0);
    }
    const mean = sum * unit;
    means[slot] = origin + mean;
    variances[slot] = squares * unit - mean * mean;
  }
}

export function square(x: f64): f64 {
  return x * x;
}
