// Projects many points on a batch of directions: a matrix product in tiles of four points by four directions,
// whose sixteen sums stay in registers. Equal points get equal projections, wherever they stand.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";

const TILE = 4;
const LARGEST_BATCH = 32;

@unmanaged
export class Projector {
  /** The most directions at once. Reading the points takes longer than multiplying, so wide ones get more. */
  batch!: i32;

  private width!: i32;
  private directionCount!: i32;
  /** For each four directions, and in it each column, their four entries. */
  private panels!: Vec<f64>;

  static create(arena: Arena, width: i32): Projector {
    const projector = arena.object<Projector>();
    projector.batch = min(TILE * (1 + width / 8), LARGEST_BATCH);
    projector.width = width;
    projector.panels = arena.vec<f64>(width * projector.batch);
    return projector;
  }

  /** Takes up to a batch of directions, which lie end to end. */
  aim(directions: Vec<f64>, count: i32): void {
    const width = this.width;
    this.directionCount = count;
    for (let k = 0; k < count; k++) {
      const entries = this.panels.from((k - (k % TILE)) * width + (k % TILE));
      for (let column = 0; column < width; column++) entries[column * TILE] = directions[k * width + column];
    }
  }

  /** Writes the `count` projections on the first direction, then those on the second, and so on. */
  project(points: Vec<f64>, count: i32, out: Vec<f64>): void {
    // A tile takes a point from each quarter, so that memory is read in four long runs.
    const quarter = (count + TILE - 1) / TILE;
    for (let first = 0; first < quarter; first++) {
      for (let k = 0; k < this.directionCount; k += TILE) {
        this.tile(points, count, first, quarter, this.panels.from(k * this.width), out.from(k * count));
      }
    }
  }

  /** A point past the end is the last one again. */
  private tile(points: Vec<f64>, count: i32, a: i32, quarter: i32, panel: Vec<f64>, out: Vec<f64>): void {
    const width = this.width;
    const b = min(a + quarter, count - 1);
    const c = min(b + quarter, count - 1);
    const d = min(c + quarter, count - 1);
    const pointA = points.from(a * width);
    const pointB = points.from(b * width);
    const pointC = points.from(c * width);
    const pointD = points.from(d * width);
    let frontA = f64x2.splat(0);
    let frontB = frontA;
    let frontC = frontA;
    let frontD = frontA;
    let backA = frontA;
    let backB = frontA;
    let backC = frontA;
    let backD = frontA;
    for (let column = 0; column < width; column++) {
      const front = v128.load(panel.from(column * TILE).ptr);
      const back = v128.load(panel.from(column * TILE).ptr, 16);
      let value = v128.load64_splat(pointA.from(column).ptr);
      frontA = f64x2.add(frontA, f64x2.mul(value, front));
      backA = f64x2.add(backA, f64x2.mul(value, back));
      value = v128.load64_splat(pointB.from(column).ptr);
      frontB = f64x2.add(frontB, f64x2.mul(value, front));
      backB = f64x2.add(backB, f64x2.mul(value, back));
      value = v128.load64_splat(pointC.from(column).ptr);
      frontC = f64x2.add(frontC, f64x2.mul(value, front));
      backC = f64x2.add(backC, f64x2.mul(value, back));
      value = v128.load64_splat(pointD.from(column).ptr);
      frontD = f64x2.add(frontD, f64x2.mul(value, front));
      backD = f64x2.add(backD, f64x2.mul(value, back));
    }
    scatter(frontA, backA, out.from(a), count);
    scatter(frontB, backB, out.from(b), count);
    scatter(frontC, backC, out.from(c), count);
    scatter(frontD, backD, out.from(d), count);
  }
}

function scatter(front: v128, back: v128, out: Vec<f64>, stride: i32): void {
  out[0] = f64x2.extract_lane(front, 0);
  out[stride] = f64x2.extract_lane(front, 1);
  out[2 * stride] = f64x2.extract_lane(back, 0);
  out[3 * stride] = f64x2.extract_lane(back, 1);
}
