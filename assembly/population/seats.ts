// The cap on the rows that change. While a seat is free any row may take it. After that, a row gets one only by
// doing more good than the least useful of those that hold one, which then goes back to what it was.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Sorter } from "../core/sort";
import { NO_ROW } from "./abi";
import { Cohort } from "./cohort";
import { Ledger } from "./ledger";

@unmanaged
export class Seats {
  /** The seats that are free in this round. */
  free: i32 = 0;

  private total: i32 = 0;
  private sorter!: Sorter;
  /** The holders, the least useful first, and what the objective would gain without each. */
  private holders!: Vec<i32>;
  private worths!: Vec<f64>;
  private holderCount: i32 = 0;
  private next: i32 = 0;
  /** The rows that this round has edited or displaced. */
  private isBusy!: Vec<bool>;

  constructor(
    private readonly cohort: Cohort,
    private readonly ledger: Ledger,
  ) {}

  open(arena: Arena, sorter: Sorter, total: i32): void {
    this.total = total;
    this.sorter = sorter;
    this.holders = arena.vec<i32>(this.cohort.count);
    this.worths = arena.vec<f64>(this.cohort.count);
    this.isBusy = arena.vec<bool>(this.cohort.count);
  }

  /** Starts a round. Rows are displaced only in one that starts with every seat taken. */
  review(): void {
    const cohort = this.cohort;
    this.free = this.total - cohort.changedCount;
    this.holderCount = 0;
    this.next = 0;
    this.isBusy.clear(cohort.count);
    if (this.free > 0) return;
    for (let i = 0; i < cohort.count; i++) {
      if (!cohort.isChanged[i]) continue;
      this.worths[this.holderCount] = this.ledger.ownChange(i, cohort.homeOutputs[i], 0);
      this.holders[this.holderCount++] = i;
    }
    this.sorter.sort(this.worths, this.holders, this.holderCount);
  }

  /** The holder whose seat a newcomer would take, if any is left. */
  weakest(): i32 {
    while (this.next < this.holderCount && this.isBusy[this.holders[this.next]]) this.next++;
    return this.next < this.holderCount ? this.holders[this.next] : NO_ROW;
  }

  mayEdit(index: i32): bool {
    if (this.cohort.isChanged[index]) return !this.isBusy[index];
    return this.free > 0 || this.weakest() !== NO_ROW;
  }

  /** Records that a row is edited in this round, perhaps in place of another. */
  take(index: i32, displaced: i32): void {
    this.isBusy[index] = true;
    if (displaced !== NO_ROW) this.isBusy[displaced] = true;
    else if (!this.cohort.isChanged[index]) this.free--;
  }
}
