// The cap on the rows that change. Below it any row may change. At it, a row may change only by doing more good than
// the least useful of the changed rows, which it displaces: that one goes back to what it was.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Sorter } from "../core/sort";
import { NO_ROW } from "./abi";
import { Objective } from "./objective";
import { Population } from "./population";

@unmanaged
export class RowLimit {
  /** How many more rows may change in this round. */
  room: i32 = 0;

  private cap: i32 = 0;
  private sorter!: Sorter;
  /** The changed rows, the least useful first, and what the objective would gain without each. */
  private changedRows!: Vec<i32>;
  private worths!: Vec<f64>;
  private changedCount: i32 = 0;
  private next: i32 = 0;
  /** The rows that this round has edited or displaced. */
  private isBusy!: Vec<bool>;

  constructor(
    private readonly population: Population,
    private readonly objective: Objective,
  ) {}

  open(arena: Arena, sorter: Sorter, cap: i32): void {
    this.cap = cap;
    this.sorter = sorter;
    this.changedRows = arena.vec<i32>(this.population.count);
    this.worths = arena.vec<f64>(this.population.count);
    this.isBusy = arena.vec<bool>(this.population.count);
  }

  /** Starts a round. Rows are displaced only in one that starts at the cap. */
  beginRound(): void {
    const population = this.population;
    this.room = this.cap - population.changedCount;
    this.changedCount = 0;
    this.next = 0;
    this.isBusy.clear(population.count);
    if (this.room > 0) return;
    for (let i = 0; i < population.count; i++) {
      if (!population.isChanged[i]) continue;
      this.worths[this.changedCount] = this.objective.ownChange(i, population.instanceOutputs[i], 0);
      this.changedRows[this.changedCount++] = i;
    }
    this.sorter.sort(this.worths, this.changedRows, this.changedCount);
  }

  /** The changed row that a new one would displace, if any is left. */
  leastUseful(): i32 {
    while (this.next < this.changedCount && this.isBusy[this.changedRows[this.next]]) this.next++;
    return this.next < this.changedCount ? this.changedRows[this.next] : NO_ROW;
  }

  mayEdit(index: i32): bool {
    if (this.population.isChanged[index]) return !this.isBusy[index];
    return this.room > 0 || this.leastUseful() !== NO_ROW;
  }

  /** Records that a row is edited in this round, perhaps in place of another. */
  take(index: i32, displaced: i32): void {
    this.isBusy[index] = true;
    if (displaced !== NO_ROW) this.isBusy[displaced] = true;
    else if (!this.population.isChanged[index]) this.room--;
  }
}
