// The genetic proposer. The rows that have changed are its population, and their changes are its genes: a child
// is the best candidate so far with some of the changes of a mate, either to the same values or by the same amounts.

import { Vec } from "../core/memory";
import { Random } from "../core/random";
import { Moves } from "../recourse/problem/moves";
import { Cone } from "./cone";
import { Edit } from "./edit";
import { InputSpace } from "./input-space";
import { Population } from "./population";

/** The number of rows that compete to be the mate. */
const TOURNAMENT = 8;
const CROSSOVER_SHARE: f64 = 0.5;
const MUTATION_SHARE: f64 = 0.4;

@unmanaged
export class GeneticProposer {
  constructor(
    private readonly moves: Moves,
    private readonly space: InputSpace,
    private readonly population: Population,
    private readonly cone: Cone,
    private readonly random: Random,
  ) {}

  /** `way` is positive if the row's output should rise. */
  propose(parent: Edit, way: f64, child: Vec<f64>): void {
    const population = this.population;
    child.copy(parent.row, population.width);
    this.cross(this.chooseMate(way), child);
    if (this.random.next() < MUTATION_SHARE || !population.differ(child, parent.row))
      this.cone.mutate(child, parent.cost);
  }

  /** The fittest is the row whose output has gone furthest the wanted way for its cost. */
  private chooseMate(way: f64): i32 {
    const population = this.population;
    let mate = 0;
    let best = -Infinity;
    for (let left = TOURNAMENT; left > 0; left--) {
      const index = this.random.below(population.count);
      const gain = way * (population.outputs[index] - population.instanceOutputs[index]);
      const fitness = population.costs[index] > 0 ? gain / Math.sqrt(population.costs[index]) : 0;
      if (!(fitness > best)) continue;
      best = fitness;
      mate = index;
    }
    return mate;
  }

  private cross(mate: i32, child: Vec<f64>): void {
    const cone = this.cone;
    const from = this.population.instance(mate);
    const to = this.population.row(mate);
    for (let i = 0; i < cone.movableCount; i++) {
      const f = cone.movable[i];
      if (to[f] === from[f] || isNaN(to[f]) || this.random.next() >= CROSSOVER_SHARE) continue;
      if (!this.space.isCategory[f])
        child[f] = cone.settle(f, this.random.below(2) ? to[f] : this.moves.instance[f] + to[f] - from[f]);
      else if (this.moves.allows(f, to[f])) child[f] = to[f];
    }
  }
}
