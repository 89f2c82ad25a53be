// Four floats at a time, in rows whose length need not be a multiple of four.
import { Vec } from "../core/memory";
import { LANES } from "./abi";

export class Lanes {
  @inline
  static at(row: Vec<f32>, index: i32): v128 {
    return v128.load(row.from(index).ptr);
  }

  /** The same, of a row with a `step` of 1, or of one with a step of 0 that repeats its first entry. */
  @inline
  static broadcastAt(row: Vec<f32>, index: i32, step: i32): v128 {
    return step === 0 ? v128.load32_splat(row.ptr) : Lanes.at(row, index);
  }

  /** Stores the lanes that fall within a row of this length. */
  @inline
  static store(row: Vec<f32>, index: i32, length: i32, lanes: v128): void {
    const ptr = row.from(index).ptr;
    const count = length - index;
    if (count >= LANES) v128.store(ptr, lanes);
    else {
      if (count > 0) v128.store32_lane(ptr, lanes, 0);
      if (count > 1) v128.store32_lane(ptr, lanes, 1, 4);
      if (count > 2) v128.store32_lane(ptr, lanes, 2, 8);
    }
  }

  /** The same for two vectors, side by side. */
  @inline
  static storePair(row: Vec<f32>, index: i32, length: i32, low: v128, high: v128): void {
    Lanes.store(row, index, length, low);
    Lanes.store(row, index + LANES, length, high);
  }

  /** Puts `filler` in the lanes that fall beyond a row of this length. */
  @inline
  static fillBeyond(lanes: v128, index: i32, length: i32, filler: v128): v128 {
    const count = length - index;
    return count >= LANES
      ? lanes
      : v128.bitselect(lanes, filler, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count)));
  }

  /** Adds four floats to two sums in doubles, so that a long sum loses nothing. */
  @inline
  static accumulate(sums: v128, lanes: v128): v128 {
    const upper = f32x4.shuffle(lanes, lanes, 2, 3, 2, 3);
    return f64x2.add(sums, f64x2.add(f64x2.promote_low_f32x4(lanes), f64x2.promote_low_f32x4(upper)));
  }

  @inline
  static total(sums: v128): f64 {
    return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  }
}

export function fillRow(row: Vec<f32>, length: i32, value: f32): void {
  for (let i = 0; i < length; i += LANES) Lanes.store(row, i, length, f32x4.splat(value));
}

/** For short rows this is several times as fast as `memory.copy`, which is a call out of the module. */
export function copyRow(to: Vec<f32>, from: Vec<f32>, length: i32): void {
  for (let i = 0; i < length; i += LANES) Lanes.store(to, i, length, Lanes.at(from, i));
}
