// Points and directions are rows of `width` doubles, laid end to end.
import { Vec } from "../core/memory";
import { dot } from "../core/vectors";

/** Where each of `count` points falls along one direction. */
export function project(points: Vec<f64>, count: i32, width: i32, direction: Vec<f64>, out: Vec<f64>): void {
  for (let i = 0; i < count; i++) out[i] = dot(points.from(i * width), direction, width);
}
