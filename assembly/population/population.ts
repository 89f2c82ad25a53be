// The rows of one request, as they were given and as they now stand.
//
// Recourse's `Moves` knows the rules for one instance. Each row's limits are kept from it once, and `focus` puts
// them back, so that its `allows` and `costOfRow` speak of that row.
import { Norm, Rule } from "../core/abi";
import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Moves } from "../recourse/problem/moves";

@unmanaged
export class Population {
  readonly width: i32;
  count: i32 = 0;
  /** How many rows differ from what they were. */
  changedCount: i32 = 0;
  instances!: Vec<f64>;
  rows!: Vec<f64>;
  /** By row: the model's output as it was and as it is, and the square of the cost. */
  instanceOutputs!: Vec<f64>;
  outputs!: Vec<f64>;
  costs!: Vec<f64>;
  isChanged!: Vec<bool>;

  private lows!: Vec<f64>;
  private highs!: Vec<f64>;
  private flats!: Vec<u8>;

  constructor(private readonly moves: Moves) {
    this.width = moves.grid.featureCount;
  }

  open(arena: Arena, count: i32): void {
    const size = count * this.width;
    this.count = count;
    this.changedCount = 0;
    this.instances = arena.vec<f64>(size);
    this.rows = arena.vec<f64>(size);
    this.instanceOutputs = arena.vec<f64>(count);
    this.outputs = arena.vec<f64>(count);
    this.costs = arena.vec<f64>(count);
    this.isChanged = arena.vec<bool>(count);
    this.lows = arena.vec<f64>(size);
    this.highs = arena.vec<f64>(size);
    this.flats = arena.vec<u8>(size);
  }

  @inline
  instance(index: i32): Vec<f64> {
    return this.instances.from(index * this.width);
  }

  @inline
  row(index: i32): Vec<f64> {
    return this.rows.from(index * this.width);
  }

  /** Takes in the instance whose rules the caller has just written. */
  addRow(index: i32, output: f64): void {
    const moves = this.moves;
    const at = index * this.width;
    moves.prepare(Norm.L2);
    this.instance(index).copy(moves.instance, this.width);
    this.row(index).copy(moves.instance, this.width);
    this.lows.from(at).copy(moves.lows, this.width);
    this.highs.from(at).copy(moves.highs, this.width);
    for (let f = 0; f < this.width; f++) this.flats[at + f] = u8(moves.rule(f)[Rule.Flat]);
    this.instanceOutputs[index] = output;
    this.outputs[index] = output;
  }

  focus(index: i32): void {
    const moves = this.moves;
    const at = index * this.width;
    moves.instance.copy(this.instance(index), this.width);
    moves.lows.copy(this.lows.from(at), this.width);
    moves.highs.copy(this.highs.from(at), this.width);
    for (let f = 0; f < this.width; f++) moves.rule(f)[Rule.Flat] = f64(this.flats[at + f]);
  }

  set(index: i32, row: Vec<f64>, output: f64, cost: f64): void {
    const isChanged = this.differ(row, this.instance(index));
    this.row(index).copy(row, this.width);
    this.outputs[index] = output;
    this.costs[index] = cost;
    this.changedCount += i32(isChanged) - i32(this.isChanged[index]);
    this.isChanged[index] = isChanged;
  }

  /** Two missing values are alike. */
  differ(row: Vec<f64>, other: Vec<f64>): bool {
    for (let f = 0; f < this.width; f++)
      if (row[f] !== other[f] && !(isNaN(row[f]) && isNaN(other[f]))) return true;
    return false;
  }
}
