// Where a change costs the same however far it goes, or nothing at all, the cheapest plan may still ask too much.
// This brings each such change as near to the instance as the target allows.
import { Norm } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { Neighbours } from "./neighbours";

/** Scores summed in doubles may miss a goal by this share of their size, and the model still meet it. */
const DOUBT: f64 = 1e-4;

@unmanaged
export class CellShortener {
  private readonly neighbours: Neighbours;
  private readonly row: Vec<f64>;

  constructor(private readonly problem: Problem) {
    this.neighbours = new Neighbours(problem.model, problem.moves, problem.bestCells);
    this.row = vec<f64>(problem.featureCount);
  }

  run(): void {
    const problem = this.problem;
    for (let isShorter = problem.hasPlan; isShorter; ) {
      isShorter = false;
      for (let f = 0; f < problem.featureCount; f++)
        if (this.mayBeTooLong(f) && this.shorten(f)) isShorter = true;
    }
  }

  private mayBeTooLong(feature: i32): bool {
    const moves = this.problem.moves;
    const cell = this.problem.bestCells[feature];
    if (cell === moves.originCells[feature]) return false;
    return moves.costs[cell] === 0 || (moves.norm === Norm.L0 && !isNaN(moves.instance[feature]));
  }

  private shorten(feature: i32): bool {
    const problem = this.problem;
    const moves = problem.moves;
    const present = problem.bestCells[feature];
    const step = present > moves.originCells[feature] ? 1 : -1;
    this.neighbours.scan();
    this.row.copy(problem.best, problem.featureCount);
    for (let cell = moves.originCells[feature]; cell !== present; cell += step) {
      if (moves.costs[cell] > moves.costs[present] || !this.mayMeet(this.neighbours.scoresAt(cell))) continue;
      this.row[feature] = moves.values[cell];
      if (!problem.accepts(this.row)) continue;
      problem.keep(this.row, moves.costOfRow(this.row));
      return true;
    }
    return false;
  }

  private mayMeet(scores: Vec<f64>): bool {
    for (let g = 0; g < this.problem.goalCount; g++) {
      const goal = this.problem.goals[g];
      if (goal.shortfall(scores) <= DOUBT * (1 + abs(scores[goal.score]))) return true;
    }
    return false;
  }
}
