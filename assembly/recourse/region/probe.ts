// A lower bound on the cost of reaching each of sixteen boxes, by SIMD (Carreira-Perpiñán and Hada 2023, §5.3).
//
// Each half of a side's byte has sixteen values, so a request prices them all beforehand, and one swizzle looks up
// sixteen boxes. Prices are whole units, rounded down, and their sum stops at `BEYOND`. So a box is passed over only
// if none of its regions could give a cheaper plan.
import { Vec, vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { BANDS, BoxTree, LANES, SIDE_BYTES } from "./box-tree";
import { SidePrices, TABLE } from "./side-prices";

/** The bound of a box that is out of reach, or dearer than the best plan. */
const BEYOND = 255;
/** Units are made smaller when the best plan costs fewer than this. */
const COARSEST = 192;
/** How many sides go by between two looks at whether all the boxes are already too dear. */
const STRIDE = 4;
const SAMPLES = 32;
/** More than the rounding of any sum of costs. */
const SLACK: f64 = 1 + 1e-9;

@unmanaged
export class Probe {
  /** A box whose bound is this or more holds nothing cheaper than the best plan. */
  limit: i32 = BEYOND;

  readonly sidePrices: SidePrices;
  private readonly units: Vec<u8>;
  /** The interval sides, with those that tend to cost most first, so that a block is given up early. */
  private readonly order: Vec<i32>;
  private readonly weights: Vec<i32>;
  /** A field, since V8 builds a constant vector anew at each use. */
  private readonly halfMask: v128 = i8x16.splat(15);
  /** The blocks that `sift` has not yet ruled out, and the bounds of each of the sixteen so far. */
  private readonly left: Vec<i32> = vec<i32>(LANES + 1);
  private readonly totals: Vec<v128> = vec<v128>(LANES);
  private unitsPerCost: f64 = 0;

  constructor(
    private readonly tree: BoxTree,
    private readonly problem: Problem,
  ) {
    this.sidePrices = new SidePrices(tree, problem);
    this.order = vec<i32>(tree.sideCount);
    this.weights = vec<i32>(tree.sideCount);
    this.units = vec<u8>(tree.sideCount * TABLE);
  }

  /** Reads the problem as it is now posed. */
  prepare(): void {
    this.sidePrices.prepare();
    this.quantise(min(this.sidePrices.dearest(), this.problem.bestCost));
    this.tighten();
    this.orderSides();
  }

  /** Follows a fall in the best cost. Bounds in the earlier, larger units are still bounds. */
  tighten(): void {
    const best = this.problem.bestCost;
    if (best * this.unitsPerCost < COARSEST) this.quantise(best);
    this.limit = best < Infinity ? i32(min(ceil(best * this.unitsPerCost * SLACK), BEYOND)) : BEYOND;
  }

  /** The bound for each box of a block. It is `limit` or more where the box can be passed over. */
  bounds(block: Vec<u8>): v128 {
    const order = this.order;
    const end = this.tree.sideCount;
    const limit = i8x16.splat(i8(this.limit));
    let total = i8x16.splat(0);
    let i = 0;
    for (; i < this.tree.outputSide; i++) total = i8x16.add_sat_u(total, this.setPrice(block, i));
    for (; i + STRIDE <= end; i += STRIDE) {
      const one = i8x16.add_sat_u(
        this.intervalPrice(block, order[i]),
        this.intervalPrice(block, order[i + 1]),
      );
      const other = i8x16.add_sat_u(
        this.intervalPrice(block, order[i + 2]),
        this.intervalPrice(block, order[i + 3]),
      );
      total = i8x16.add_sat_u(total, i8x16.add_sat_u(one, other));
      if (!v128.any_true(i8x16.sub_sat_u(limit, total))) return total;
    }
    for (; i < end; i++) total = i8x16.add_sat_u(total, this.intervalPrice(block, order[i]));
    return this.problem.maxChanges < this.problem.featureCount
      ? v128.or(total, this.tooManyChanges(block))
      : total;
  }

  /**
   * Of sixteen neighbouring blocks, given as bits, those that may hold a box under the limit. All go through a few
   * sides at a time, which keeps the prices in registers and needs no branch for each block.
   */
  sift(first: Vec<u8>, blocks: i32): i32 {
    const left = this.left;
    const totals = this.totals;
    const mask = this.halfMask;
    const limit = i8x16.splat(i8(this.limit));
    let count = 0;
    for (let rest = blocks; rest !== 0; rest &= rest - 1) {
      const block = ctz(rest);
      let total = i8x16.splat(0);
      for (let side = 0; side < this.tree.outputSide; side++) {
        total = i8x16.add_sat_u(total, this.setPrice(first.from(block * LANES), side));
      }
      totals[block] = total;
      left[count++] = block;
    }
    for (let i = this.tree.outputSide; i + 3 <= this.tree.sideCount && count > 0; i += 3) {
      const a = first.from(this.order[i] * SIDE_BYTES).ptr;
      const b = first.from(this.order[i + 1] * SIDE_BYTES).ptr;
      const c = first.from(this.order[i + 2] * SIDE_BYTES).ptr;
      const upA = this.table(this.order[i], 0);
      const upB = this.table(this.order[i + 1], 0);
      const upC = this.table(this.order[i + 2], 0);
      const downA = this.table(this.order[i], 1);
      const downB = this.table(this.order[i + 1], 1);
      const downC = this.table(this.order[i + 2], 1);
      let kept = 0;
      for (let j = 0; j < count; j++) {
        const block = left[j];
        const at = usize(block * LANES);
        let total = i8x16.add_sat_u(totals[block], wayInto(v128.load(a + at), upA, downA, mask));
        total = i8x16.add_sat_u(total, wayInto(v128.load(b + at), upB, downB, mask));
        total = i8x16.add_sat_u(total, wayInto(v128.load(c + at), upC, downC, mask));
        totals[block] = total;
        left[kept] = block;
        kept += i32(v128.any_true(i8x16.sub_sat_u(limit, total)));
      }
      count = kept;
    }
    let found = 0;
    for (let j = 0; j < count; j++) found |= 1 << left[j];
    return found;
  }

  private tooManyChanges(block: Vec<u8>): v128 {
    let changes = i8x16.splat(0);
    for (let side = 0; side < this.tree.sideCount; side++) {
      const price =
        side < this.tree.outputSide ? this.setPrice(block, side) : this.intervalPrice(block, side);
      changes = i8x16.add_sat_u(changes, i8x16.min_u(price, i8x16.splat(1)));
    }
    return i8x16.gt_u(changes, i8x16.splat(i8(min(this.problem.maxChanges, BEYOND))));
  }

  @inline
  private setPrice(block: Vec<u8>, side: i32): v128 {
    const bytes = v128.load(block.from(side * SIDE_BYTES).ptr);
    const low = lookUp(this.table(side, 0), bytes, this.halfMask);
    return i8x16.min_u(low, lookUp(this.table(side, 1), i16x8.shr_u(bytes, 4), this.halfMask));
  }

  @inline
  private intervalPrice(block: Vec<u8>, side: i32): v128 {
    const bytes = v128.load(block.from(side * SIDE_BYTES).ptr);
    return wayInto(bytes, this.table(side, 0), this.table(side, 1), this.halfMask);
  }

  @inline
  private table(side: i32, half: i32): v128 {
    return v128.load(this.units.from(side * TABLE + half * BANDS).ptr);
  }

  /** A side is weighed by what it costs in some blocks of regions, evenly spaced. */
  private orderSides(): void {
    const tree = this.tree;
    const blocks = tree.boxCount(1);
    for (let side = tree.outputSide; side < tree.sideCount; side++) {
      let sums = i16x8.splat(0);
      for (let sample = 0; sample < SAMPLES; sample++) {
        const price = this.intervalPrice(tree.block(0, (blocks * sample) / SAMPLES), side);
        sums = i16x8.add(sums, i16x8.extadd_pairwise_i8x16_u(price));
      }
      const weight = sumLanes(i32x4.extadd_pairwise_i16x8_u(sums));
      let place = side;
      for (; place > tree.outputSide && this.weights[this.order[place - 1]] < weight; place--) {
        this.order[place] = this.order[place - 1];
      }
      this.order[place] = side;
      this.weights[side] = weight;
    }
  }

  /** Chooses the unit so that a cost comes just under `BEYOND`. */
  private quantise(cost: f64): void {
    const perCost = max(f64.MIN_VALUE, min((BEYOND - 1) / cost, f64.MAX_VALUE));
    this.unitsPerCost = perCost;
    for (let i = 0; i < this.tree.sideCount * TABLE; i++) {
      const units = this.sidePrices.prices[i] * perCost;
      this.units[i] = units < BEYOND ? u8(units) : u8(BEYOND);
    }
  }
}

function lookUp(table: v128, bytes: v128, halfMask: v128): v128 {
  return i8x16.swizzle(table, v128.and(bytes, halfMask));
}

/** The way up to an interval's first band, or the way down to its last: one of them is 0. */
function wayInto(bytes: v128, ups: v128, downs: v128, halfMask: v128): v128 {
  return i8x16.max_u(lookUp(ups, bytes, halfMask), lookUp(downs, i16x8.shr_u(bytes, 4), halfMask));
}

function sumLanes(lanes: v128): i32 {
  const even = i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 2);
  return even + i32x4.extract_lane(lanes, 1) + i32x4.extract_lane(lanes, 3);
}
