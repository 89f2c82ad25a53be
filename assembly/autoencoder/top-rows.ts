// A running selection of the rows with the least keys. They are kept in ascending order, and equals as offered.
import { Vec, vec } from "../core/memory";
import { MAX_NEIGHBOURS } from "./abi";

@unmanaged
export class TopRows {
  readonly rows: Vec<i32> = vec<i32>(MAX_NEIGHBOURS);
  readonly keys: Vec<f64> = vec<f64>(MAX_NEIGHBOURS);
  count: i32 = 0;
  private capacity: i32 = 0;

  reset(capacity: i32): void {
    this.count = 0;
    this.capacity = capacity;
  }

  @inline
  offer(row: i32, key: f64): void {
    if (this.count < this.capacity || key < this.keys[this.count - 1]) this.insert(row, key);
  }

  private insert(row: i32, key: f64): void {
    if (this.count < this.capacity) this.count++;
    let at = this.count - 1;
    for (; at > 0 && key < this.keys[at - 1]; at--) {
      this.rows[at] = this.rows[at - 1];
      this.keys[at] = this.keys[at - 1];
    }
    this.rows[at] = row;
    this.keys[at] = key;
  }
}
