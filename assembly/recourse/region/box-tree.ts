// Bounding boxes over the live regions (Carreira-Perpiñán and Hada 2023, §5.4), sixteen to a SIMD vector.
//
// The tree is implicit. Block b of level 0 holds regions 16b to 16b + 15, and block b of a higher level holds the
// boxes around blocks 16b to 16b + 15 of the level below. Packing put neighbours side by side.
//
// In many dimensions boxes rule out little, and a query must look at much of level 0. So a side of a box is one
// byte. An ordered feature's cells are grouped in 16 bands, and the byte's low and high halves are the first and
// last band. For an unordered feature it is a set, with a bit for each cell modulo 8.
import { Vec, vec } from "../../core/memory";
import { RegionLayout } from "../../model/regions";

export const LANES = 16;
export const BANDS = 16;
/** Sixteen blocks are stored side by side, so that a side which is not looked at is not fetched from memory. */
export const SIDE_BYTES = LANES * LANES;
/** 16^8 regions are more than a bundle can hold. */
const MAX_LEVELS = 8;

@unmanaged
export class BoxTree {
  /** A block's sides are the most probable class, the unordered features, the output, and the ordered features. */
  readonly sideCount: i32;
  readonly outputSide: i32;
  readonly sideOf: Vec<i32>;
  /** The band of each of an ordered feature's cells. */
  readonly bands: Vec<u8>;
  levelCount: i32 = 0;

  private lowestOutput: f64 = Infinity;
  private highestOutput: f64 = -Infinity;
  /** Each level's first run of sixteen blocks, and its number of boxes. */
  private readonly levels: Vec<i32>;
  private readonly boxCounts: Vec<i32>;
  private bytes: Vec<u8> = changetype<Vec<u8>>(0);

  constructor(
    readonly layout: RegionLayout,
    readonly count: i32,
    private readonly words: Vec<i32>,
    /** Each region's most probable class, and that probability or else its value. */
    readonly classes: Vec<i32>,
    readonly outputs: Vec<f64>,
  ) {
    const grid = layout.forest.grid;
    const sideOf = vec<i32>(grid.featureCount);
    let side = 1;
    for (let f = 0; f < grid.featureCount; f++) if (layout.forest.unordered[f]) sideOf[f] = side++;
    this.outputSide = side++;
    for (let f = 0; f < grid.featureCount; f++) if (!layout.forest.unordered[f]) sideOf[f] = side++;
    this.sideCount = side;
    this.sideOf = sideOf;
    this.bands = vec<u8>(grid.cellCount);
    this.levels = vec<i32>(MAX_LEVELS + 1);
    this.boxCounts = vec<i32>(MAX_LEVELS + 1);
    this.boxCounts[0] = count;
    this.makeBands();

    for (let boxes = count; this.levelCount === 0 || boxes > 1; this.levelCount++) {
      boxes = (boxes + LANES - 1) / LANES;
      this.boxCounts[this.levelCount + 1] = boxes;
      this.levels[this.levelCount + 1] = this.levels[this.levelCount] + (boxes + LANES - 1) / LANES;
    }
    this.bytes = vec<u8>(this.levels[this.levelCount] * this.sideCount * SIDE_BYTES);
    for (let region = 0; region < count; region++) this.boxRegion(region);
    for (let level = 1; level < this.levelCount; level++) {
      for (let box = 0; box < this.boxCount(level); box++) this.surround(level, box);
    }
  }

  @inline
  block(level: i32, index: i32): Vec<u8> {
    return this.bytes.from(
      (this.levels[level] + index / LANES) * this.sideCount * SIDE_BYTES + (index % LANES) * LANES,
    );
  }

  @inline
  boxCount(level: i32): i32 {
    return this.boxCounts[level];
  }

  /** How many of a block's lanes hold a box. */
  @inline
  laneCount(level: i32, index: i32): i32 {
    return min(LANES, this.boxCount(level) - index * LANES);
  }

  @inline
  region(index: i32): Vec<i32> {
    return this.words.from(index * this.layout.width);
  }

  /** It never falls as the output rises. */
  outputBand(output: f64): i32 {
    if (output >= this.highestOutput) return BANDS - 1;
    const share = (output - this.lowestOutput) / (this.highestOutput - this.lowestOutput);
    return share > 0 ? i32(min(BANDS * share, BANDS - 1)) : 0;
  }

  private makeBands(): void {
    const grid = this.layout.forest.grid;
    for (let f = 0; f < grid.featureCount; f++) {
      const cells = grid.missingCell(f) - grid.starts[f];
      for (let own = 0; own < cells; own++) this.bands[grid.starts[f] + own] = u8((BANDS * own) / cells);
    }
    for (let region = 0; region < this.count; region++) {
      this.lowestOutput = min(this.lowestOutput, this.outputs[region]);
      this.highestOutput = max(this.highestOutput, this.outputs[region]);
    }
  }

  private boxRegion(index: i32): void {
    const layout = this.layout;
    const region = this.region(index);
    const lane = this.block(0, index / LANES).from(index % LANES);
    const band = this.outputBand(this.outputs[index]);
    lane[0] = u8(1) << u8(this.classes[index] & 7);
    lane[this.outputSide * SIDE_BYTES] = interval(band, band);
    for (let f = 0; f < layout.forest.grid.featureCount; f++) {
      lane[this.sideOf[f] * SIDE_BYTES] = layout.forest.unordered[f]
        ? fold(region, layout.offsets[f], layout.offsets[f + 1])
        : interval(this.bands[layout.firstCell(region, f)], this.bands[layout.lastCell(region, f)]);
    }
  }

  private surround(level: i32, box: i32): void {
    const lane = this.block(level, box / LANES).from(box % LANES);
    for (let side = 0; side < this.sideCount; side++) {
      const inner = this.block(level - 1, box).from(side * SIDE_BYTES);
      let bits = 0;
      let first = BANDS - 1;
      let last = 0;
      for (let i = this.laneCount(level - 1, box) - 1; i >= 0; i--) {
        const byte = i32(inner[i]);
        bits |= byte;
        first = min(first, byte & 15);
        last = max(last, byte >> 4);
      }
      lane[side * SIDE_BYTES] = side < this.outputSide ? u8(bits) : interval(first, last);
    }
  }
}

function interval(first: i32, last: i32): u8 {
  return u8(first | (last << 4));
}

function fold(words: Vec<i32>, start: i32, end: i32): u8 {
  let bits = 0;
  for (let w = start; w < end; w++) bits |= words[w];
  bits |= bits >> 16;
  return u8(bits | (bits >> 8));
}
