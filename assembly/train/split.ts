// The question that a node asks of a row.
import { LEAF } from "../abi";
import { Vec, vec } from "../memory";
import { Table } from "./table";

@unmanaged
export class Split {
  feature: i32 = LEAF;
  /** Levels up to `cut` go left. They are those whose values are at most `threshold`. */
  cut: i32 = 0;
  threshold: f64 = 0;
  missingLeft: bool = false;
  /** For a category with no order, a bit for each cell that goes left. */
  private set: Vec<u32>;

  constructor(private readonly table: Table) {
    this.set = vec<u32>(setWords(table));
  }

  copy(other: Split): void {
    this.feature = other.feature;
    this.cut = other.cut;
    this.threshold = other.threshold;
    this.missingLeft = other.missingLeft;
    for (let word = 0; word < setWords(this.table); word++) this.set[word] = other.set[word];
  }

  @inline
  sendsLeft(row: i32): bool {
    const table = this.table;
    const cell = table.cellsOf(this.feature)[row];
    if (table.unordered[this.feature]) return this.holds(cell);
    return cell === table.missingCell(this.feature) ? this.missingLeft : cell <= this.cut;
  }

  @inline
  holds(cell: i32): bool {
    return ((this.set[cell >> 5] >> cell) & 1) !== 0;
  }

  /** Cuts halfway between two levels. If `above` is the missing cell, every value goes left. */
  cutBetween(feature: i32, below: i32, above: i32, missingLeft: bool): void {
    const values = this.table.valuesOf(feature);
    const partsMissing = above === this.table.missingCell(feature);
    const middle = partsMissing ? Infinity : values[below] / 2 + values[above] / 2;
    this.feature = feature;
    this.missingLeft = missingLeft;
    this.threshold = partsMissing || middle < values[above] ? middle : values[below];
    while (above - below > 1) {
      const level = (below + above) >> 1;
      if (values[level] <= this.threshold) below = level;
      else above = level;
    }
    this.cut = below;
  }

  /** Sends the first `leftCount` of some cells left and the rest right. Those that are not listed go as one. */
  divide(feature: i32, cells: Vec<i32>, count: i32, leftCount: i32, othersLeft: bool): void {
    for (let word = 0; word < setWords(this.table); word++) this.set[word] = othersLeft ? u32.MAX_VALUE : 0;
    const end = othersLeft ? count : leftCount;
    for (let i = othersLeft ? leftCount : 0; i < end; i++) this.set[cells[i] >> 5] ^= 1 << cells[i];
    this.feature = feature;
    this.missingLeft = this.holds(this.table.missingCell(feature));
  }
}

function setWords(table: Table): i32 {
  return (table.mostSetCells + 31) >> 5;
}
