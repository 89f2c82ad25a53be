// Growing a box of valid points around a plan, for each family of models.
import { Vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { ForestBox } from "./forest-box";
import { IntervalBox } from "./interval-box";
import { LinearBox } from "./linear-box";

export function createForestBox(problem: Problem): ForestBox {
  return new ForestBox(problem);
}

export function growForestBox(box: ForestBox, row: Vec<f64>): void {
  box.grow(row);
}

export function createLinearBox(problem: Problem): LinearBox {
  return new LinearBox(problem);
}

export function growLinearBox(box: LinearBox, row: Vec<f64>): void {
  box.grow(row);
}

export function createIntervalBox(problem: Problem): IntervalBox {
  return new IntervalBox(problem);
}

export function growIntervalBox(box: IntervalBox, row: Vec<f64>): void {
  box.grow(row);
}
