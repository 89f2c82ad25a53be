// AssemblyScript: opens `Slices` and the arena to updates.test.ts. The product uses them only from inside.
// biome-ignore-all lint/style/useImportType: AssemblyScript has no such imports.

import { Arena } from "../../../assembly/core/arena";
import { Vec } from "../../../assembly/core/memory";
import { Sorter } from "../../../assembly/core/sort";
import { Slices } from "../../../assembly/transport/slices";

export { allocate } from "../../../assembly/core/memory";
export { createArena, resetArena, takeFromArena } from "../../../assembly/transport/exports";

export function create(
  arena: Arena,
  points: Vec<f64>,
  size: i32,
  target: Vec<f64>,
  targetSize: i32,
  width: i32,
  directions: Vec<f64>,
  count: i32,
): Slices {
  const sorter = Sorter.create(arena, max(size, targetSize));
  return Slices.create(arena, sorter, points, size, target, targetSize, width, directions, count);
}

export function distance(slices: Slices): f64 {
  return slices.distance;
}

export function share(slices: Slices, row: i32): f64 {
  return slices.share(row);
}

export function pull(slices: Slices, row: i32, way: Vec<f64>): void {
  slices.pull(row, way);
}

export function move(slices: Slices, row: i32, column: i32, amount: f64, image: Vec<f64>): void {
  slices.imageOfRow(row, image);
  slices.shift(image, column, amount);
}

export function change(slices: Slices, row: i32, image: Vec<f64>): f64 {
  return slices.change(row, image);
}

export function trial(slices: Slices, rows: Vec<i32>, images: Vec<f64>, count: i32): f64 {
  return slices.trial(rows, images, count);
}

export function commit(slices: Slices): void {
  slices.commit();
}
