// Edits of distinct rows, each of which would lower the objective if it were alone. Together they may overshoot,
// so they are tried as one, and the worse half is dropped until the rest do lower it. The objective never rises.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Sorter } from "../core/sort";
import { NO_ROW } from "./abi";
import { Edit } from "./edit";
import { Objective } from "./objective";
import { Population } from "./population";

@unmanaged
export class Batch {
  capacity: i32 = 0;
  count: i32 = 0;
  /** The number of trials so far. Each is a pass over every row in every direction. */
  trials: f64 = 0;

  private sorter!: Sorter;
  private edits!: Vec<Edit>;
  private changes!: Vec<f64>;
  private order!: Vec<i32>;
  /** A trial's rows, with their images and outputs. */
  private moved: i32 = 0;
  private rows!: Vec<i32>;
  private images!: Vec<f64>;
  private outputs!: Vec<f64>;

  constructor(
    private readonly population: Population,
    private readonly objective: Objective,
  ) {}

  open(arena: Arena, sorter: Sorter, capacity: i32): void {
    this.capacity = capacity;
    this.count = 0;
    this.trials = 0;
    this.sorter = sorter;
    this.edits = arena.vec<Edit>(capacity);
    for (let i = 0; i < capacity; i++) this.edits[i] = Edit.create(arena, this.population.width);
    this.changes = arena.vec<f64>(capacity);
    this.order = arena.vec<i32>(capacity);
    this.rows = arena.vec<i32>(2 * capacity);
    this.images = arena.vec<f64>(2 * capacity * this.objective.input.count);
    this.outputs = arena.vec<f64>(2 * capacity);
  }

  /** The next edit, as the no-op of a row. It joins the batch when `count` is raised. */
  begin(index: i32): Edit {
    const edit = this.edits[this.count];
    edit.clear(this.population, index);
    return edit;
  }

  /** Makes as many of the edits as lower the objective together, or if they are `required` all of them. */
  flush(required: bool): void {
    for (let i = 0; i < this.count; i++) this.changes[i] = this.edits[i].change;
    this.sorter.rank(this.changes, this.order, this.count);
    for (let size = this.count; size > 0; size >>= 1) {
      // One edit's change is exact already.
      const isSure = required || (size === 1 && this.edits[this.order[0]].displaced === NO_ROW);
      if (!(this.attempt(size) < this.objective.value) && !isSure) continue;
      this.commit(size);
      break;
    }
    this.count = 0;
  }

  /** The objective after the best `size` edits. */
  private attempt(size: i32): f64 {
    const population = this.population;
    const objective = this.objective;
    let cost = objective.totalCost;
    this.moved = 0;
    for (let i = 0; i < size; i++) {
      const edit = this.edits[this.order[i]];
      const other = edit.displaced;
      cost += this.stage(edit.index, edit.row, edit.output, edit.cost);
      if (other !== NO_ROW)
        cost += this.stage(other, population.instance(other), population.instanceOutputs[other], 0);
    }
    this.trials++;
    const input = objective.input.trial(this.rows, this.images, this.moved);
    return objective.total(input, objective.output.trial(this.rows, this.outputs, this.moved), cost);
  }

  /** Adds a row to the trial, and gives the rise in its cost. */
  private stage(index: i32, row: Vec<f64>, output: f64, cost: f64): f64 {
    this.objective.project(index, row, this.images.from(this.moved * this.objective.input.count));
    this.rows[this.moved] = index;
    this.outputs[this.moved++] = output;
    return cost - this.population.costs[index];
  }

  private commit(size: i32): void {
    const population = this.population;
    const objective = this.objective;
    objective.input.commit();
    objective.output.commit();
    for (let i = 0; i < size; i++) {
      const edit = this.edits[this.order[i]];
      const other = edit.displaced;
      population.set(edit.index, edit.row, edit.output, edit.cost);
      if (other !== NO_ROW)
        population.set(other, population.instance(other), population.instanceOutputs[other], 0);
    }
    objective.totalCost = 0;
    for (let i = 0; i < population.count; i++) objective.totalCost += population.costs[i];
  }
}
