// The values that each feature may still take, at one node of a search. Every narrowing can be undone.
//
// A number may stay as it is while its own cell is open, or change to a value of its lattice between two ends. A
// category may be in any open cell.
import { nextUp } from "../../core/float";
import { Vec, vec } from "../../core/memory";
import { Split } from "../../model/forest";
import { Grid } from "../../model/grid";
import { Moves } from "../problem/moves";
import { Problem } from "../problem/problem";

/** A number with no range is searched this many scales out, since no proof survives rounding over an endless one. */
const HORIZON: f64 = 1e6;
const ENDLESS: f64 = 1e300;

/** The most narrowings on the way to a node, beside those of the trees' splits. */
export const MOST_BRANCHINGS = 1000;

@unmanaged
export class Domain {
  /** The instance's own cells. */
  readonly instanceCells: Vec<i32>;
  /** The ends are crossed where a number may not change. */
  readonly lows: Vec<f64>;
  readonly highs: Vec<f64>;
  /** How many entries have been overwritten. */
  mark: i32 = 0;

  private readonly moves: Moves;
  private readonly grid: Grid;
  /** The lows, the highs, and then 1 for each open cell. */
  private readonly entries: Vec<f64>;
  private readonly firstCell: i32;
  private readonly oldPlaces: Vec<i32>;
  private readonly oldEntries: Vec<f64>;

  constructor(
    private readonly problem: Problem,
    /** For each number, the size of a usual change. */
    readonly scales: Vec<f64>,
  ) {
    const grid = problem.moves.grid;
    const entries = vec<f64>(2 * grid.featureCount + grid.cellCount);
    // A cell closes once, and a narrowing may move both ends.
    const capacity = grid.cellCount + 2 * (problem.model.forest.nodeCount + MOST_BRANCHINGS + 1);
    this.moves = problem.moves;
    this.grid = grid;
    this.instanceCells = vec<i32>(grid.featureCount);
    this.entries = entries;
    this.lows = entries;
    this.highs = entries.from(grid.featureCount);
    this.firstCell = 2 * grid.featureCount;
    this.oldPlaces = vec<i32>(capacity);
    this.oldEntries = vec<f64>(capacity);
  }

  /** Opens all that the posed problem allows. */
  reset(): void {
    const moves = this.moves;
    const grid = this.grid;
    this.mark = 0;
    grid.locate(moves.instance, this.instanceCells);
    for (let f = 0; f < grid.featureCount; f++) {
      for (let cell = grid.starts[f]; cell < grid.starts[f + 1] && this.isCategory(f); cell++)
        this.entries[this.firstCell + cell] = f64(moves.costs[cell] < Infinity);
      this.entries[this.firstCell + this.instanceCells[f]] = f64(!moves.mustChange(f));
      const low = moves.lows[f];
      const high = moves.highs[f];
      const instance = moves.instance[f];
      const reach = HORIZON * this.scales[f] + abs(instance);
      this.lows[f] =
        low < -ENDLESS && low <= high ? moves.lattice.atLeast(f, min(instance, high) - reach) : low;
      this.highs[f] =
        high > ENDLESS && low <= high ? moves.lattice.atMost(f, max(instance, low) + reach) : high;
    }
  }

  undo(mark: i32): void {
    while (this.mark > mark) {
      this.mark--;
      this.entries[this.oldPlaces[this.mark]] = this.oldEntries[this.mark];
    }
  }

  @inline
  isCategory(feature: i32): bool {
    return this.problem.moves.isCategory[feature] !== 0;
  }

  /** Whether a feature is a number that can take any value at all. */
  @inline
  isStepless(feature: i32): bool {
    return !this.moves.lattice.hasStep(feature);
  }

  @inline
  isOpen(cell: i32): bool {
    return this.entries[this.firstCell + cell] !== 0;
  }

  @inline
  mayStay(feature: i32): bool {
    return this.isOpen(this.instanceCells[feature]);
  }

  /** The values that a feature may change to: 0, 1, or for a number 2 where there are more. */
  choiceCount(feature: i32): i32 {
    if (!this.isCategory(feature))
      return i32(this.lows[feature] <= this.highs[feature]) + i32(this.lows[feature] < this.highs[feature]);
    let count = 0;
    for (let cell = this.grid.starts[feature]; cell < this.grid.starts[feature + 1]; cell++)
      count += i32(cell !== this.instanceCells[feature] && this.isOpen(cell));
    return count;
  }

  isEmpty(feature: i32): bool {
    return !this.mayStay(feature) && this.choiceCount(feature) === 0;
  }

  /** The cost of a feature's cheapest value, or infinity if it has none. */
  leastCost(feature: i32): f64 {
    const moves = this.moves;
    if (this.mayStay(feature)) return 0;
    let least = Infinity;
    if (this.isCategory(feature)) {
      for (let cell = this.grid.starts[feature]; cell < this.grid.starts[feature + 1]; cell++)
        if (this.isOpen(cell)) least = min(least, moves.costs[cell]);
      return least;
    }
    const low = this.lows[feature];
    const high = this.highs[feature];
    const instance = moves.instance[feature];
    if (!(low <= high)) return least;
    if (high > instance) least = moves.costOf(feature, max(low, nextUp(instance)));
    return low < instance ? min(least, moves.costOf(feature, min(high, -nextUp(-instance)))) : least;
  }

  /** Keeps the values on one side of a tree's split. A number's splits are all cuts. */
  follow(split: Split, isLeft: bool): void {
    const f = split.feature;
    const lattice = this.moves.lattice;
    if (this.isCategory(f)) {
      for (let cell = this.grid.starts[f]; cell < this.grid.starts[f + 1]; cell++)
        if (split.goesLeft(cell) !== isLeft) this.close(cell);
      return;
    }
    if (split.goesLeft(this.instanceCells[f]) !== isLeft) this.close(this.instanceCells[f]);
    if (isLeft) this.narrow(f, -Infinity, lattice.lasts[split.cut]);
    else this.narrow(f, lattice.firsts[split.cut + 1], Infinity);
  }

  /** Keeps a number's values up to one, or else those above it. */
  cut(feature: i32, value: f64, isLeft: bool): void {
    const lattice = this.moves.lattice;
    if (this.moves.instance[feature] <= value !== isLeft) this.close(this.instanceCells[feature]);
    if (isLeft) this.narrow(feature, -Infinity, lattice.atMost(feature, value));
    else this.narrow(feature, lattice.atLeast(feature, nextUp(value)), Infinity);
  }

  /** Keeps one cell of a category, or else the rest. For a number it is the instance's own, and means no change. */
  single(feature: i32, cell: i32, isKept: bool): void {
    if (!isKept) this.close(cell);
    if (!this.isCategory(feature)) this.narrow(feature, isKept ? Infinity : -Infinity, Infinity);
    else if (isKept) {
      for (let other = this.grid.starts[feature]; other < this.grid.starts[feature + 1]; other++)
        if (other !== cell) this.close(other);
    }
  }

  /** Leaves neither end on the instance's value, which is no change. */
  private narrow(feature: i32, least: f64, most: f64): void {
    const lattice = this.moves.lattice;
    const instance = this.moves.instance[feature];
    const low = max(least, this.lows[feature]);
    const high = min(most, this.highs[feature]);
    this.write(feature, low === instance ? lattice.atLeast(feature, nextUp(instance)) : low);
    this.write(
      this.grid.featureCount + feature,
      high === instance ? lattice.atMost(feature, -nextUp(-instance)) : high,
    );
  }

  private close(cell: i32): void {
    this.write(this.firstCell + cell, 0);
  }

  private write(place: i32, entry: f64): void {
    if (this.entries[place] === entry) return;
    this.oldPlaces[this.mark] = place;
    this.oldEntries[this.mark++] = this.entries[place];
    this.entries[place] = entry;
  }
}
