// The random candidates of a whole round, drawn ahead of its turns so that a GPU can walk the trees for many at once.
//
// In a turn each candidate builds on the best before it. Here they come in waves, a few for every row, and each wave
// builds on the best of the waves before. A row's find is only a proposal: in its turn the referee scores it afresh.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Model } from "../model/model";
import { Cohort } from "./cohort";
import { Edit } from "./edit";
import { Referee } from "./referee";
import { CANDIDATES, Sampler } from "./sampler";

const WAVES = 6;
const PER_WAVE = CANDIDATES / WAVES;

@unmanaged
export class Scouts {
  isOn: bool = false;
  /** The wave in hand: its number of candidates, their cells, and their sums of leaves, which the caller writes. */
  size: i32 = 0;
  cells!: Vec<i32>;
  sums!: Vec<f64>;

  /** The best candidate so far for each of the round's turns. */
  private finds!: Vec<Edit>;
  private turns: i32 = 0;
  private wavesLeft: i32 = 0;
  /** By candidate: its values, its cost, and the find that it competes with. */
  private rows!: Vec<f64>;
  private costs!: Vec<f64>;
  private rivals!: Vec<Edit>;

  constructor(
    private readonly model: Model,
    private readonly cohort: Cohort,
    private readonly sampler: Sampler,
    private readonly referee: Referee,
  ) {}

  /** Makes room for rounds of up to this many turns, or with none stays out of the search. */
  open(arena: Arena, turns: i32): void {
    const width = this.cohort.width;
    const most = turns * PER_WAVE;
    this.isOn = turns > 0;
    this.wavesLeft = 0;
    this.finds = arena.vec<Edit>(turns);
    for (let turn = 0; turn < turns; turn++) this.finds[turn] = Edit.create(arena, width);
    this.cells = arena.vec<i32>(most * width);
    this.sums = arena.vec<f64>(most * this.model.scoreCount);
    this.rows = arena.vec<f64>(most * width);
    this.costs = arena.vec<f64>(most);
    this.rivals = arena.vec<Edit>(most);
  }

  /** Starts on a round's rows. Where an unchanged row competes for a seat, its best need not beat the no-op. */
  begin(order: Vec<i32>, turns: i32, isContested: bool): void {
    this.turns = turns;
    this.wavesLeft = WAVES;
    for (let turn = 0; turn < turns; turn++) {
      const find = this.finds[turn];
      find.clear(this.cohort, order[turn]);
      if (isContested && !this.cohort.isChanged[find.index]) find.change = Infinity;
    }
  }

  /** Draws the next wave that has anything to score, and says whether there was one. */
  send(): bool {
    this.size = 0;
    for (; this.wavesLeft > 0 && this.size === 0; this.wavesLeft--) {
      for (let turn = 0; turn < this.turns; turn++) this.drawFor(this.finds[turn]);
    }
    return this.size > 0;
  }

  /** Takes in the wave's sums. */
  receive(): void {
    const referee = this.referee;
    for (let i = 0; i < this.size; i++) {
      const output = referee.conclude(this.sums.from(i * this.model.scoreCount));
      referee.weigh(this.rows.from(i * this.cohort.width), this.costs[i], output, this.rivals[i]);
    }
  }

  found(turn: i32): Vec<f64> {
    return this.finds[turn].row;
  }

  private drawFor(find: Edit): void {
    const width = this.cohort.width;
    this.sampler.turnTo(find.index);
    for (let m = 0; m < PER_WAVE; m++) {
      const row = this.rows.from(this.size * width);
      this.sampler.draw(find, m, row);
      const cost = this.referee.screen(row, find);
      if (cost === Infinity) continue;
      this.model.forest.grid.locate(row, this.cells.from(this.size * width));
      this.costs[this.size] = cost;
      this.rivals[this.size++] = find;
    }
  }
}
