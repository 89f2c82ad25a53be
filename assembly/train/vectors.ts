// What the lasso and the hyperplanes share.
import { Vec } from "../core/memory";

/** The soft threshold: `value` moved towards 0 by `amount`, and no farther. */
export function shrink(value: f64, amount: f64): f64 {
  return abs(value) > amount ? value - copysign(amount, value) : 0;
}

/** An odd length is rounded up, so both arrays need the room. */
export function addMultiple(sums: Vec<f64>, values: Vec<f64>, factor: f64, length: i32): void {
  const factors = f64x2.splat(factor);
  for (let i = 0; i < length; i += 2) {
    const ptr = sums.from(i).ptr;
    v128.store(ptr, f64x2.add(v128.load(ptr), f64x2.mul(factors, v128.load(values.from(i).ptr))));
  }
}
