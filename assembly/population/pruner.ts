// The last pass. It undoes every change that does not earn its cost by what it does for the output distance,
// whatever that does to the input distance, until no row has one left.
import { Vec, vec } from "../core/memory";
import { Batch } from "./batch";
import { Cohort } from "./cohort";
import { Edit } from "./edit";
import { Ledger } from "./ledger";
import { Referee } from "./referee";

@unmanaged
export class Pruner {
  private readonly candidate: Vec<f64>;

  constructor(
    private readonly cohort: Cohort,
    private readonly ledger: Ledger,
    private readonly referee: Referee,
    private readonly batch: Batch,
  ) {
    this.candidate = vec<f64>(cohort.width);
  }

  run(): void {
    const inputWeight = this.ledger.inputWeight;
    this.ledger.inputWeight = 0;
    while (this.sweep());
    this.ledger.inputWeight = inputWeight;
  }

  /** Says whether it undid anything. */
  private sweep(): bool {
    const batch = this.batch;
    let isPruned = false;
    for (let index = 0; index < this.cohort.count; index++) {
      if (!this.cohort.isChanged[index]) continue;
      const edit = batch.begin(index);
      this.findUndoing(edit);
      if (edit.change === 0) continue;
      isPruned = true;
      if (++batch.count === batch.capacity) batch.flush(false);
    }
    batch.flush(false);
    return isPruned;
  }

  /** The best of undoing one change, and of undoing all, which links may leave as the only way. */
  private findUndoing(edit: Edit): void {
    const cohort = this.cohort;
    const home = cohort.home(edit.index);
    const row = cohort.row(edit.index);
    cohort.focus(edit.index);
    this.referee.consider(home, edit);
    for (let f = 0; f < cohort.width; f++) {
      if (row[f] === home[f] || isNaN(row[f])) continue;
      this.candidate.copy(row, cohort.width);
      this.candidate[f] = home[f];
      this.referee.consider(this.candidate, edit);
    }
  }
}
