/** The same numbers on every run: SplitMix64 (Steele, Lea and Flood 2014). */
@unmanaged
export class Random {
  private state: u64 = 0;

  reset(seed: u64 = 0): void {
    this.state = seed;
  }

  /** From 0 up to 1. */
  next(): f64 {
    this.state += join(0x9e3779b9, 0x7f4a7c15);
    let bits = this.state;
    bits = (bits ^ (bits >> 30)) * join(0xbf58476d, 0x1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * join(0x94d049bb, 0x133111eb);
    return f64((bits ^ (bits >> 31)) >> 11) * (f64.EPSILON / 2);
  }

  below(count: i32): i32 {
    return i32(this.next() * count);
  }
}

/** Written in halves, since the tools that read this file as TypeScript have no integers so long. */
function join(high: u32, low: u32): u64 {
  return (u64(high) << 32) | u64(low);
}
