// The moves that one request can make.
//
// From the instance, a number can go up or down, and a category to any other level. Each way is a ray of moves,
// each farther and no cheaper than the last. Moves are numbered ray by ray, and a feature follows one ray at most.
import { Records, records, Vec, vec } from "../../core/memory";
import { Forest, Split } from "../../model/forest";
import { Problem } from "../problem/problem";

export const NO_MOVE = -1;

/** Its moves from `first` to `end` are in order the made ones, the open ones and the closed ones. */
@unmanaged
export class Ray {
  first: i32 = 0;
  firstOpen: i32 = 0;
  endOpen: i32 = 0;
  end: i32 = 0;

  @inline
  get hasMadeMove(): bool {
    return this.firstOpen > this.first;
  }

  @inline
  get hasOpenMove(): bool {
    return this.firstOpen < this.endOpen;
  }
}

/** A feature, with its rays and what a box's point does to it. */
@unmanaged
export class Axis {
  /** The cost of the point's cell. */
  paid: f64 = 0;
  firstRay: i32 = 0;
  endRay: i32 = 0;
  isChanged: bool = false;
  /** Whether the problem itself forces a change. */
  isForced: bool = false;
}

/** The far side of a split that several levels reach. It counts as a move, which any of theirs makes. */
@unmanaged
export class Union {
  split: Split = changetype<Split>(0);
  isLeft: bool = false;

  @inline
  holds(cell: i32): bool {
    return this.split.goesLeft(cell) === this.isLeft;
  }
}

/** A split's near side is the instance's. Its far side takes a move. */
@unmanaged
export class Crossing {
  /** The cheapest move to the far side, and its cost, which is infinite if there is none. */
  cost: f64 = 0;
  move: i32 = 0;
  nearIsLeft: bool = false;
  isKnown: bool = false;
}

@unmanaged
export class Rays {
  readonly axes: Records<Axis>;
  readonly rays: Records<Ray>;
  readonly unions: Records<Union>;
  rayCount: i32 = 0;
  unionCount: i32 = 0;
  /** The moves on rays. The unions are numbered after them. */
  moveCount: i32 = 0;
  readonly capacity: i32;

  /** By move. A union is a ray of its own, with a negative number. */
  readonly featureOf: Vec<i32>;
  readonly rayOf: Vec<i32>;
  readonly cellOf: Vec<i32>;
  readonly costOf: Vec<f64>;

  private readonly forest: Forest;
  /** For each cell, the first move that gets there or farther. */
  private readonly moveToCell: Vec<i32>;
  private readonly crossings: Records<Crossing>;

  constructor(protected readonly problem: Problem) {
    const forest = problem.model.forest;
    const cellCount = forest.grid.cellCount;
    const capacity = cellCount + forest.splitCount;
    this.forest = forest;
    this.capacity = capacity;
    this.axes = records<Axis>(problem.featureCount);
    this.rays = records<Ray>(cellCount);
    this.unions = records<Union>(forest.splitCount);
    this.featureOf = vec<i32>(capacity);
    this.rayOf = vec<i32>(capacity);
    this.cellOf = vec<i32>(cellCount);
    this.costOf = vec<f64>(capacity);
    this.moveToCell = vec<i32>(cellCount);
    this.crossings = records<Crossing>(forest.splitCount);
  }

  /** Lays out the rays of the problem as it is now posed, with every move open. */
  protected layOut(): void {
    const moves = this.problem.moves;
    const grid = this.forest.grid;
    this.rayCount = this.moveCount = this.unionCount = 0;
    this.crossings.clear(this.forest.splitCount);
    for (let f = 0; f < grid.featureCount; f++) {
      const axis = this.axes[f];
      const origin = moves.originCells[f];
      axis.firstRay = this.rayCount;
      axis.isForced = moves.mustChange(f);
      if (this.forest.unordered[f]) {
        for (let cell = grid.starts[f]; cell < grid.missingCell(f); cell++) {
          if (cell !== origin) this.addRay(f, cell, cell + 1, 1);
        }
      } else {
        this.addRay(f, origin - 1, grid.starts[f] - 1, -1);
        this.addRay(f, origin + 1, grid.starts[f + 1], 1);
      }
      axis.endRay = this.rayCount;
    }
  }

  @inline
  moveOfUnion(union: i32): i32 {
    return this.moveCount + union;
  }

  @inline
  isUnion(move: i32): bool {
    return move >= this.moveCount;
  }

  /** The moves on rays, and the unions. */
  @inline
  get allMoveCount(): i32 {
    return this.moveCount + this.unionCount;
  }

  @inline
  axisOf(move: i32): Axis {
    return this.axes[this.featureOf[move]];
  }

  /** How to cross a split. It is worked out when first asked for. */
  @inline
  crossingOf(index: i32): Crossing {
    const crossing = this.crossings[index];
    if (!crossing.isKnown) this.findCrossing(crossing, this.forest.splits[index]);
    return crossing;
  }

  /** Adds a move for each cell within reach on the way from `from` to just before `until`. */
  private addRay(feature: i32, from: i32, until: i32, step: i32): void {
    const costs = this.problem.moves.costs;
    const first = this.moveCount;
    let move = first;
    let unreached = from;
    for (let cell = from; cell !== until; cell += step) {
      this.moveToCell[cell] = move;
      if (costs[cell] === Infinity) continue;
      this.featureOf[move] = feature;
      this.rayOf[move] = this.rayCount;
      this.cellOf[move] = cell;
      this.costOf[move++] = costs[cell];
      unreached = cell + step;
    }
    for (; unreached !== until; unreached += step) this.moveToCell[unreached] = NO_MOVE;
    if (move === first) return;
    const ray = this.rays[this.rayCount++];
    ray.first = ray.firstOpen = first;
    ray.endOpen = ray.end = this.moveCount = move;
  }

  private findCrossing(crossing: Crossing, split: Split): void {
    const left = split.goesLeft(this.problem.moves.originCells[split.feature]);
    const firstFarCell = split.cut + i32(left);
    const move = split.bits === null ? this.moveToCell[firstFarCell] : this.findSetMove(split, !left);
    crossing.cost = move === NO_MOVE ? Infinity : this.costOf[move];
    crossing.move = move;
    crossing.nearIsLeft = left;
    crossing.isKnown = true;
  }

  /** The move to the one level on the far side of a set, or a new union of several. */
  private findSetMove(split: Split, farIsLeft: bool): i32 {
    const axis = this.axes[split.feature];
    let found = NO_MOVE;
    let members = 0;
    let cheapest = Infinity;
    for (let r = axis.firstRay; r < axis.endRay; r++) {
      const move = this.rays[r].first;
      if (split.goesLeft(this.cellOf[move]) !== farIsLeft) continue;
      found = move;
      members++;
      cheapest = min(cheapest, this.costOf[move]);
    }
    if (members < 2) return found;
    const move = this.moveOfUnion(this.unionCount);
    const union = this.unions[this.unionCount++];
    union.split = split;
    union.isLeft = farIsLeft;
    this.featureOf[move] = split.feature;
    this.rayOf[move] = -move;
    this.costOf[move] = cheapest;
    return move;
  }
}
