// An edit is always a valid one: it starts as the no-op, and only the scorer replaces its values.
import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { NO_ROW } from "./abi";
import { Population } from "./population";

/** New values for one row, and what they would do. */
@unmanaged
export class Edit {
  index!: i32;
  row!: Vec<f64>;
  output!: f64;
  cost!: f64;
  /** What the objective would gain by it alone. The no-op's is 0. */
  change!: f64;
  /** The row that goes back to what it was to make room for this one, if any. */
  displaced!: i32;

  static create(arena: Arena, width: i32): Edit {
    const edit = arena.object<Edit>();
    edit.row = arena.vec<f64>(width);
    edit.displaced = NO_ROW;
    return edit;
  }

  /** Becomes the no-op of a row. */
  clear(population: Population, index: i32): void {
    this.index = index;
    this.row.copy(population.row(index), population.width);
    this.output = population.outputs[index];
    this.cost = population.costs[index];
    this.change = 0;
    this.displaced = NO_ROW;
  }
}
