// Scratch memory, and distances between samples.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Comparison } from "./comparison";

export function createArena(): Arena {
  return new Arena();
}

export function resetArena(arena: Arena): void {
  arena.reset();
}

export function takeFromArena(arena: Arena, bytes: usize): usize {
  return arena.take(bytes);
}

export function createComparison(
  arena: Arena,
  source: Vec<f64>,
  size: i32,
  target: Vec<f64>,
  targetSize: i32,
  width: i32,
): Comparison {
  return Comparison.create(arena, source, size, target, targetSize, width);
}

export function measureComparison(comparison: Comparison, directions: Vec<f64>, count: i32, risk: f64): f64 {
  return comparison.measure(directions, count, risk);
}

export function beginComparison(comparison: Comparison, count: i32, risk: f64): void {
  comparison.begin(count, risk);
}

export function addSlice(
  comparison: Comparison,
  values: Vec<f64>,
  order: Vec<i32>,
  targetValues: Vec<f64>,
): f64 {
  return comparison.addSlice(values, order, targetValues);
}

export function comparisonRowScores(comparison: Comparison): Vec<f64> {
  return comparison.rowScores;
}

export function comparisonLimit(comparison: Comparison): f64 {
  return comparison.limit;
}

export function comparisonTrim(comparison: Comparison): f64 {
  return comparison.trim;
}
