// The random candidates of a whole round, drawn ahead of its turns so that a GPU can walk the trees for many at once.
//
// In a turn each candidate builds on the best before it. Here they come in waves, a few for every row, and each wave
// builds on the best of the waves before. A row's best is only a proposal: in its turn it is scored afresh.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Model } from "../model/model";
import { Edit } from "./edit";
import { Population } from "./population";
import { CANDIDATES, Sampler } from "./sampler";
import { Scorer } from "./scorer";

const WAVES = 6;
const PER_WAVE = CANDIDATES / WAVES;

@unmanaged
export class CandidateWaves {
  isOn: bool = false;
  /** The wave in hand: its number of candidates, their cells, and their sums of leaves, which the caller writes. */
  size: i32 = 0;
  cells!: Vec<i32>;
  sums!: Vec<f64>;

  /** The best candidate so far for each of the round's turns. */
  private bests!: Vec<Edit>;
  private turns: i32 = 0;
  private wavesLeft: i32 = 0;
  /** By candidate: its values, its cost, and the best that it competes with. */
  private rows!: Vec<f64>;
  private costs!: Vec<f64>;
  private rivals!: Vec<Edit>;

  constructor(
    private readonly model: Model,
    private readonly population: Population,
    private readonly sampler: Sampler,
    private readonly scorer: Scorer,
  ) {}

  /** Makes room for rounds of up to this many turns, or with none stays out of the search. */
  open(arena: Arena, turns: i32): void {
    const width = this.population.width;
    const most = turns * PER_WAVE;
    this.isOn = turns > 0;
    this.wavesLeft = 0;
    this.bests = arena.vec<Edit>(turns);
    for (let turn = 0; turn < turns; turn++) this.bests[turn] = Edit.create(arena, width);
    this.cells = arena.vec<i32>(most * width);
    this.sums = arena.vec<f64>(most * this.model.scoreCount);
    this.rows = arena.vec<f64>(most * width);
    this.costs = arena.vec<f64>(most);
    this.rivals = arena.vec<Edit>(most);
  }

  /** Starts on a round's rows. Where an unchanged row must displace another, its best need not beat the no-op. */
  begin(order: Vec<i32>, turns: i32, mustDisplace: bool): void {
    this.turns = turns;
    this.wavesLeft = WAVES;
    for (let turn = 0; turn < turns; turn++) {
      const best = this.bests[turn];
      best.clear(this.population, order[turn]);
      if (mustDisplace && !this.population.isChanged[best.index]) best.change = Infinity;
    }
  }

  /** Draws the next wave that has anything to score, and says whether there was one. */
  drawNext(): bool {
    this.size = 0;
    for (; this.wavesLeft > 0 && this.size === 0; this.wavesLeft--) {
      for (let turn = 0; turn < this.turns; turn++) this.drawFor(this.bests[turn]);
    }
    return this.size > 0;
  }

  /** Takes in the wave's sums. */
  receive(): void {
    const scorer = this.scorer;
    for (let i = 0; i < this.size; i++) {
      const output = scorer.conclude(this.sums.from(i * this.model.scoreCount));
      scorer.weigh(this.rows.from(i * this.population.width), this.costs[i], output, this.rivals[i]);
    }
  }

  bestOf(turn: i32): Vec<f64> {
    return this.bests[turn].row;
  }

  private drawFor(best: Edit): void {
    const width = this.population.width;
    this.sampler.turnTo(best.index);
    for (let m = 0; m < PER_WAVE; m++) {
      const row = this.rows.from(this.size * width);
      this.sampler.draw(best, m, row);
      const cost = this.scorer.screen(row, best);
      if (cost === Infinity) continue;
      this.model.forest.grid.locate(row, this.cells.from(this.size * width));
      this.costs[this.size] = cost;
      this.rivals[this.size++] = best;
    }
  }
}
