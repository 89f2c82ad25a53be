// What a linear leaf keeps, so that rows can come and go: its formula, and the sums that least squares needs.
import { triangular } from "../core/cholesky";
import { Vec } from "../core/memory";
import { addScaled } from "../core/vectors";

/** The places in a row's vector z. */
export const ONE = 0;
export const OUTCOME = 1;
export const FIRST_TERM = 2;

/** A constant, a weight for each term, and then the moments. */
@unmanaged
export class Regression {
  constant!: f64;

  /** In doubles. */
  static size(termCount: i32): i32 {
    return 1 + termCount + triangular(FIRST_TERM + termCount);
  }

  @inline
  get weights(): Vec<f64> {
    return changetype<Vec<f64>>(changetype<usize>(this) + offsetof<Regression>());
  }

  @inline
  moments(termCount: i32): Moments {
    return changetype<Moments>(this.weights.from(termCount));
  }
}

/** The lower triangle of Σ z zᵀ over the rows, line after line. */
@unmanaged
export class Moments {
  /** Adds sign × z zᵀ. */
  @inline
  add(z: Vec<f64>, length: i32, sign: f64): void {
    for (let i = 0; i < length; i++) if (z[i] !== 0) addScaled(this.line(i), z, sign * z[i], i + 1);
  }

  /** Σ zᵢ zⱼ, for each j up to i. */
  @inline
  line(i: i32): Vec<f64> {
    return changetype<Vec<f64>>(this).from(triangular(i));
  }

  /** Σ zᵢ. That of `ONE` counts the rows. */
  @inline
  sum(i: i32): f64 {
    return this.line(i)[ONE];
  }
}
