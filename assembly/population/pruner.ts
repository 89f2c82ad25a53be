// The last pass. It undoes every change that does not earn its cost by what it does for the output distance,
// whatever that does to the input distance, until no row has one left.
import { Vec, vec } from "../core/memory";
import { Batch } from "./batch";
import { Edit } from "./edit";
import { Objective } from "./objective";
import { Population } from "./population";
import { Scorer } from "./scorer";

@unmanaged
export class Pruner {
  private readonly candidate: Vec<f64>;

  constructor(
    private readonly population: Population,
    private readonly objective: Objective,
    private readonly scorer: Scorer,
    private readonly batch: Batch,
  ) {
    this.candidate = vec<f64>(population.width);
  }

  run(): void {
    const inputWeight = this.objective.inputWeight;
    this.objective.inputWeight = 0;
    while (this.sweep());
    this.objective.inputWeight = inputWeight;
  }

  /** Says whether it undid anything. */
  private sweep(): bool {
    const batch = this.batch;
    let isPruned = false;
    for (let index = 0; index < this.population.count; index++) {
      if (!this.population.isChanged[index]) continue;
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
    const population = this.population;
    const instance = population.instance(edit.index);
    const row = population.row(edit.index);
    population.focus(edit.index);
    this.scorer.consider(instance, edit);
    for (let f = 0; f < population.width; f++) {
      if (row[f] === instance[f] || isNaN(row[f])) continue;
      this.candidate.copy(row, population.width);
      this.candidate[f] = instance[f];
      this.scorer.consider(this.candidate, edit);
    }
  }
}
