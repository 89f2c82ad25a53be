// The squared sliced 2-Wasserstein distance from a sample of points to a fixed target, kept up to date as rows
// change: the mean of a `Line` along each direction. A point's image is the list of its projections.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Sorter } from "../core/sort";
import { addScaled } from "../core/vectors";
import { Line } from "./line";
import { project } from "./projection";

@unmanaged
export class Slices {
  /** The number of directions, which is the length of an image. */
  count!: i32;
  distance!: f64;

  private width!: i32;
  private directions!: Vec<f64>;
  /** The image of each axis. */
  private axes!: Vec<f64>;
  private lines!: Vec<Line>;
  private movingRows!: Vec<i32>;
  private movingValues!: Vec<f64>;

  /** Keeps `directions`, and neither sample. The sorter must hold the larger sample. */
  static create(
    arena: Arena,
    sorter: Sorter,
    points: Vec<f64>,
    size: i32,
    target: Vec<f64>,
    targetSize: i32,
    width: i32,
    directions: Vec<f64>,
    count: i32,
  ): Slices {
    const slices = arena.object<Slices>();
    slices.count = count;
    slices.width = width;
    slices.directions = directions;
    slices.axes = arena.vec<f64>(width * count);
    slices.lines = arena.vec<Line>(count);
    slices.movingRows = arena.vec<i32>(size);
    slices.movingValues = arena.vec<f64>(size);

    const targetValues = arena.vec<f64>(targetSize);
    for (let k = 0; k < count; k++) {
      const direction = directions.from(k * width);
      for (let column = 0; column < width; column++) slices.axes[column * count + k] = direction[column];
      project(points, size, width, direction, slices.movingValues);
      project(target, targetSize, width, direction, targetValues);
      slices.lines[k] = Line.create(arena, sorter, slices.movingValues, size, targetValues, targetSize);
      slices.distance += slices.lines[k].distance / count;
    }
    return slices;
  }

  /** Writes a row's present image. */
  imageOfRow(row: i32, image: Vec<f64>): void {
    for (let k = 0; k < this.count; k++) image[k] = this.lines[k].value(row);
  }

  /** Moves an image as its point moves by `amount` along one column. */
  @inline
  shift(image: Vec<f64>, column: i32, amount: f64): void {
    addScaled(image, this.axes.from(column * this.count), amount, this.count);
  }

  /** A row's part of the distance (DISCOVER, eq 6). */
  share(row: i32): f64 {
    let sum: f64 = 0;
    for (let k = 0; k < this.count; k++) sum += this.lines[k].share(row);
    return sum / this.count;
  }

  /** Writes the mean way from a row to what it is matched with: the distance's gradient, times −size / 2. */
  pull(row: i32, way: Vec<f64>): void {
    way.clear(this.width);
    for (let k = 0; k < this.count; k++) {
      const line = this.lines[k];
      const gap = line.matched(row) - line.value(row);
      addScaled(way, this.directions.from(k * this.width), gap / this.count, this.width);
    }
  }

  /** What the distance would gain if this row alone moved to `image`. */
  change(row: i32, image: Vec<f64>): f64 {
    let sum: f64 = 0;
    for (let k = 0; k < this.count; k++) sum += this.lines[k].change(row, image[k]);
    return sum / this.count;
  }

  /** The distance if these distinct rows moved to these images, which lie end to end. */
  trial(rows: Vec<i32>, images: Vec<f64>, rowCount: i32): f64 {
    let distance: f64 = 0;
    for (let k = 0; k < this.count; k++) {
      this.movingRows.copy(rows, rowCount);
      for (let i = 0; i < rowCount; i++) this.movingValues[i] = images[i * this.count + k];
      distance += this.lines[k].trial(this.movingRows, this.movingValues, rowCount) / this.count;
    }
    return distance;
  }

  /** Makes the latest trial the sample. Call it at most once for a trial. */
  commit(): void {
    this.distance = 0;
    for (let k = 0; k < this.count; k++) {
      this.lines[k].commit();
      this.distance += this.lines[k].distance / this.count;
    }
  }
}
