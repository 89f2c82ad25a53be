// The moves that one request can make.
//
// From the instance, a number can go up or down, and a category to any other level. Each way is a ray of moves,
// each farther and no cheaper than the last. Moves are numbered ray by ray, and a feature follows one ray at most.
import { Records, records, Vec, vec } from "../../core/memory";
import { Forest, Split } from "../../model/forest";
import { Problem } from "../problem/problem";

export const NO_MOVE = -1;

/** Moves from `first` to `next` are made, those from there to `limit` are open, and the rest to `end` are not. */
@unmanaged
export class Ray {
  first: i32 = 0;
  next: i32 = 0;
  limit: i32 = 0;
  end: i32 = 0;
}

/** A feature, with its rays and what the point does to it. */
@unmanaged
export class Axis {
  paid: f64 = 0;
  firstRay: i32 = 0;
  endRay: i32 = 0;
  changed: i32 = 0;
  /** 1 where the problem itself forces a change. */
  forced: i32 = 0;
}

/** The far side of a split that several levels reach. It counts as a move, which any of theirs makes. */
@unmanaged
export class Union {
  split: Split = changetype<Split>(0);
  goesLeft: i32 = 0;

  @inline
  holds(cell: i32): bool {
    return this.split.goesLeft(cell) === bool(this.goesLeft);
  }
}

/** A split as the instance meets it. */
@unmanaged
export class Turn {
  /** The cheapest move to its far side, and that move's cost, which is infinite if there is none. */
  cost: f64 = 0;
  move: i32 = 0;
  nearIsLeft: bool = false;
  isKnown: bool = false;
  padding: u16 = 0; // keeps the next record aligned
}

@unmanaged
export class Rays {
  readonly axes: Records<Axis>;
  readonly rays: Records<Ray>;
  readonly unions: Records<Union>;
  rayCount: i32 = 0;
  unionCount: i32 = 0;
  /** The moves on rays. Union u is move `moveCount + u`. */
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
  private readonly turns: Records<Turn>;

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
    this.turns = records<Turn>(forest.splitCount);
  }

  /** Lays out the rays of the problem as it is now posed, with every move open. */
  protected layOut(): void {
    const moves = this.problem.moves;
    const grid = this.forest.grid;
    this.rayCount = this.moveCount = this.unionCount = 0;
    memory.fill(changetype<usize>(this.turns), 0, usize(this.forest.splitCount) * offsetof<Turn>());
    for (let f = 0; f < grid.featureCount; f++) {
      const axis = this.axes[f];
      const instance = moves.originCells[f];
      axis.firstRay = this.rayCount;
      axis.forced = i32(moves.mustChange(f));
      if (this.forest.unordered[f]) {
        for (let cell = grid.starts[f]; cell < grid.missingCell(f); cell++) {
          if (cell !== instance) this.addRay(f, cell, cell + 1, 1);
        }
      } else {
        this.addRay(f, instance - 1, grid.starts[f] - 1, -1);
        this.addRay(f, instance + 1, grid.starts[f + 1], 1);
      }
      axis.endRay = this.rayCount;
    }
  }

  /** How a split looks from the instance. It is worked out when first asked for. */
  @inline
  turnAt(index: i32): Turn {
    const turn = this.turns[index];
    if (!turn.isKnown) this.findTurn(turn, this.forest.splits[index]);
    return turn;
  }

  private addRay(feature: i32, from: i32, until: i32, step: i32): void {
    const costs = this.problem.moves.costs;
    const first = this.moveCount;
    let move = first;
    let waiting = from;
    for (let cell = from; cell !== until; cell += step) {
      this.moveToCell[cell] = move;
      if (costs[cell] === Infinity) continue;
      this.featureOf[move] = feature;
      this.rayOf[move] = this.rayCount;
      this.cellOf[move] = cell;
      this.costOf[move++] = costs[cell];
      waiting = cell + step;
    }
    for (; waiting !== until; waiting += step) this.moveToCell[waiting] = NO_MOVE;
    if (move === first) return;
    const ray = this.rays[this.rayCount++];
    ray.first = ray.next = first;
    ray.limit = ray.end = this.moveCount = move;
  }

  private findTurn(turn: Turn, split: Split): void {
    const left = split.goesLeft(this.problem.moves.originCells[split.feature]);
    const move =
      split.bits === null ? this.moveToCell[split.cut + i32(left)] : this.findSetMove(split, !left);
    turn.cost = move === NO_MOVE ? Infinity : this.costOf[move];
    turn.move = move;
    turn.nearIsLeft = left;
    turn.isKnown = true;
  }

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
    const move = this.moveCount + this.unionCount;
    const union = this.unions[this.unionCount++];
    union.split = split;
    union.goesLeft = i32(farIsLeft);
    this.featureOf[move] = split.feature;
    this.rayOf[move] = -move;
    this.costOf[move] = cheapest;
    return move;
  }
}
