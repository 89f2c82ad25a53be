/** `value` moved towards 0 by `amount`, and no farther: the x that minimises ½ (x − value)² + amount × |x|. */
export function softThreshold(value: f64, amount: f64): f64 {
  return abs(value) > amount ? value - copysign(amount, value) : 0;
}
