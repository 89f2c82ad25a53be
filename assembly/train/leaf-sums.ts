// The sums of one leaf, and the rows that move among leaves.
import { Vec } from "../core/memory";
import { Table } from "./table";

/** A row of the node that is being split. */
@unmanaged
export class Entry {
  /** Its weight times its outcome. The two lie as a leaf's do, to be added in one step. */
  amount!: f64;
  weight!: f64;
  /** How much more it loses on the left than on the right, while the leaves predict as they do. */
  regret!: f64;
  /** The leaves that it reaches if it goes left, and if it goes right. */
  left!: LeafSums;
  right!: LeafSums;
  group!: i32;
  row!: i32;

  @inline
  read(table: Table, row: i32): void {
    this.row = row;
    this.group = table.groups[row];
    this.weight = table.weights[row];
    this.amount = this.weight * table.outcomes[row];
  }
}

/** Each group's amount and weight follow these fields, and then any regressions. */
@unmanaged
export class LeafSums {
  loss!: f64;
  count!: i32;
  /** The treatment that it prescribes. */
  choice!: i16;
  /** Whether the other fields are behind the sums. */
  isStale!: bool;
  /** Whether it has rows, but too few. */
  isTooSmall!: bool;

  /** Where a group's amount and weight lie. */
  @inline
  sumsPtr(group: i32): usize {
    return changetype<usize>(this) + offsetof<LeafSums>() + usize(group) * sizeof<v128>();
  }

  @inline
  amount(group: i32): f64 {
    return load<f64>(this.sumsPtr(group));
  }

  @inline
  weight(group: i32): f64 {
    return load<f64>(this.sumsPtr(group), sizeof<f64>());
  }

  totalWeight(groupCount: i32): f64 {
    let total: f64 = 0;
    for (let group = 0; group < groupCount; group++) total += this.weight(group);
    return total;
  }

  totalAmount(groupCount: i32): f64 {
    let total: f64 = 0;
    for (let group = 0; group < groupCount; group++) total += this.amount(group);
    return total;
  }

  @inline
  regressions(groupCount: i32): Vec<f64> {
    return changetype<Vec<f64>>(this.sumsPtr(groupCount));
  }
}
