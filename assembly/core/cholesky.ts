// Cholesky's factor L of a symmetric matrix A = L Lᵀ, built row by row, and the two triangular solves.
//
// The caller chooses each pivot, since only it knows what to make of a matrix that is nearly singular.
import { Vec, vec } from "./memory";
import { addScaled, dot } from "./vectors";

/** The entries of a triangle with this many rows. It is stored row after row, so the next row starts there. */
export function triangular(rowCount: i32): i32 {
  return (rowCount * (rowCount + 1)) >> 1;
}

@unmanaged
export class Cholesky {
  /** A negative entry on the diagonal marks a dependent row. */
  private readonly entries: Vec<f64>;

  constructor(maxOrder: i32) {
    this.entries = vec<f64>(triangular(maxOrder));
  }

  /**
   * Sets Lᵢⱼ = (Aᵢⱼ − Σₖ Lᵢₖ Lⱼₖ) / Lⱼⱼ for j < i, given row i of A, once the rows above have their pivots.
   * Gives Σⱼ Lᵢⱼ², which the exact pivot is Aᵢᵢ less.
   */
  eliminate(i: i32, given: Vec<f64>): f64 {
    const row = this.row(i);
    for (let j = 0; j < i; j++) {
      const above = this.row(j);
      row[j] = above[j] < 0 ? 0 : (given[j] - dot(row, above, j)) / above[j];
    }
    return dot(row, row, i);
  }

  /** Sets Lᵢᵢ = √pivot. */
  setPivot(i: i32, pivot: f64): void {
    this.row(i)[i] = Math.sqrt(pivot);
  }

  /** The same for a row that those above determine. What is left of its column is rounding, and is taken for 0. */
  setDependentPivot(i: i32, pivot: f64): void {
    this.row(i)[i] = -Math.sqrt(pivot);
  }

  /** Replaces b with the solution of L x = b. The entries of b before `first` must be 0. */
  solveLower(b: Vec<f64>, first: i32, order: i32): void {
    for (let i = first; i < order; i++) {
      const row = this.row(i);
      b[i] = (b[i] - dot(row.from(first), b.from(first), i - first)) / abs(row[i]);
    }
  }

  /** Replaces b with the solution of Lᵀ x = b. */
  solveUpper(b: Vec<f64>, order: i32): void {
    for (let i = order - 1; i >= 0; i--) {
      const row = this.row(i);
      b[i] /= abs(row[i]);
      addScaled(b, row, -b[i], i);
    }
  }

  @inline
  private row(i: i32): Vec<f64> {
    return this.entries.from(triangular(i));
  }
}
