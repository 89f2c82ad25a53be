// The models whose last layer is within ½ δᵀHδ ≤ ε of the model's. Among them a sum vᵀθ varies by √(2ε) times its
// spread, √(vᵀH⁻¹v) (Turbal et al. 2025, Theorem 1).
//
// The sums that matter are one score, or the difference of two. For each there is a triangle, made when it is first
// needed, that takes the layer's inputs to a vector whose length is the spread. H⁻¹ itself is never formed: where H is
// nearly singular its huge entries would have to cancel.

import { Cholesky, triangular } from "../../core/cholesky";
import { Vec, vec } from "../../core/memory";
import { addScaled, dot } from "../../core/vectors";

/**
 * A weight with less than this share of its curvature left, once earlier weights are known, is taken to have just this
 * share. That leaves the spread alone at any row like the table's, as one-hot columns need, and makes it huge elsewhere.
 */
const LEAST_SHARE: f64 = 1e-11;
/** A weight with less curvature than this is one that the table says nothing about. */
const NO_CURVATURE: f64 = 1e-30;

@unmanaged
export class Ellipsoid {
  private ridge: f64 = NaN;
  /** The Cholesky factor of the Hessian with its ridge. */
  private readonly factor: Cholesky;
  /** For each pair of scores, with a score paired with itself standing alone. */
  private readonly triangles: Vec<f64>;
  private readonly isMade: Vec<u8>;
  /** For each input, what the factor's inverse makes of it. */
  private readonly columns: Vec<f64>;

  constructor(
    private readonly hessian: Vec<f64>,
    private readonly size: i32,
    private readonly scoreCount: i32,
  ) {
    const order = size * scoreCount;
    this.factor = new Cholesky(order);
    this.triangles = vec<f64>(triangular(scoreCount) * triangular(size));
    this.isMade = vec<u8>(triangular(scoreCount));
    this.columns = vec<f64>(scoreCount > 1 ? size * order : order);
  }

  setRidge(ridge: f64): void {
    if (ridge === this.ridge) return;
    this.ridge = ridge;
    this.isMade.clear(triangular(this.scoreCount));
    for (let i = 0; i < this.size * this.scoreCount; i++) this.factorRow(i);
  }

  /** The spread of one score less another, or of a score that is given twice. `whitened` gets a vector of that length. */
  spread(score: i32, other: i32, inputs: Vec<f64>, whitened: Vec<f64>): f64 {
    const size = this.size;
    const triangle = this.triangleOf(score, other);
    whitened.clear(size);
    for (let a = 0; a < size; a++)
      if (inputs[a] !== 0) addScaled(whitened.from(a), this.lineOf(triangle, a), inputs[a], size - a);
    return Math.sqrt(dot(whitened, whitened, size));
  }

  /** Adds `factor` times the gradient, by the inputs, of half the square of a spread that left this vector. */
  addGradient(score: i32, other: i32, whitened: Vec<f64>, factor: f64, into: Vec<f64>): void {
    const size = this.size;
    const triangle = this.triangleOf(score, other);
    for (let a = 0; a < size; a++)
      into[a] += factor * dot(whitened.from(a), this.lineOf(triangle, a), size - a);
  }

  /** What an input adds to the vector, from the input's own place on. */
  @inline
  private lineOf(triangle: Vec<f64>, input: i32): Vec<f64> {
    return triangle.from(triangular(this.size - 1 - input));
  }

  private factorRow(i: i32): void {
    const given = this.hessian.from(triangular(i));
    const whole = given[i] + this.ridge;
    const left = whole - this.factor.eliminate(i, given);
    const least = LEAST_SHARE * (whole > NO_CURVATURE ? whole : 1);
    if (left > least) this.factor.setPivot(i, left);
    else this.factor.setDependentPivot(i, least);
  }

  private triangleOf(score: i32, other: i32): Vec<f64> {
    const high = max(score, other);
    const low = min(score, other);
    const pair = triangular(high) + low;
    const triangle = this.triangles.from(pair * triangular(this.size));
    if (this.isMade[pair]) return triangle;
    this.isMade[pair] = 1;
    for (let a = this.size - 1; a >= 0; a--) {
      if (this.scoreCount === 1) {
        this.substitute(this.columns, a, a);
        this.lineOf(triangle, a).copy(this.columns.from(a), this.size - a);
      } else {
        this.substitute(this.column(a), low * this.size + a, high * this.size + a);
        this.orthogonalise(a, this.lineOf(triangle, a));
      }
    }
    return triangle;
  }

  @inline
  private column(input: i32): Vec<f64> {
    return this.columns.from(input * this.size * this.scoreCount);
  }

  /** Solves factor × column = a vector with 1 in one place, and −1 in a later one if there is one. */
  private substitute(column: Vec<f64>, first: i32, second: i32): void {
    const order = this.size * this.scoreCount;
    column.clear(order);
    column[second] = -1;
    column[first] = 1;
    this.factor.solveLower(column, first, order);
  }

  /** One step of the modified Gram–Schmidt process: an input's column in the basis that it and the later ones span. */
  private orthogonalise(input: i32, coordinates: Vec<f64>): void {
    const order = this.size * this.scoreCount;
    const column = this.column(input);
    for (let b = this.size - 1; b > input; b--) {
      coordinates[b - input] = dot(column, this.column(b), order);
      addScaled(column, this.column(b), -coordinates[b - input], order);
    }
    const length = Math.sqrt(dot(column, column, order));
    coordinates[0] = length;
    for (let i = 0; i < order && length > 0; i++) column[i] /= length;
  }
}
