// The textbook's intervals for a regression on two numbers, which share no code with the product.
import { inverse, Matrix } from "ml-matrix";

export interface Row {
  a: number;
  b: number;
  y: number;
}

export type Point = Pick<Row, "a" | "b">;

export interface PeerFit {
  mean(point: Point): number;
  /** 95% intervals: from the model's information, and from the sandwich. */
  wald(point: Point): number[];
  sandwich(point: Point): number[];
}

const Z = 1.96;
const NEWTON_STEPS = 7;

export const sigmoid = (score: number): number => 1 / (1 + Math.exp(-score));
const termsOf = ({ a, b }: Point): Matrix => Matrix.rowVector([1, a, b]);

export function peerFit(rows: readonly Row[], isClass: boolean): PeerFit {
  const link = isClass ? sigmoid : (score: number): number => score;
  const design = new Matrix(rows.map(({ a, b }) => [1, a, b]));
  const gram = (factors: number[]): Matrix =>
    design.transpose().mmul(design.clone().mulColumnVector(factors));
  const weights = Matrix.zeros(3, 1);
  let [bread, residuals] = [Matrix.eye(3), [0]];
  for (let step = 0; step < (isClass ? NEWTON_STEPS : 2); step++) {
    const means = design.mmul(weights).to1DArray().map(link);
    residuals = rows.map(({ y }, i) => y - means[i]);
    bread = inverse(gram(means.map((mean) => (isClass ? mean * (1 - mean) : 1))));
    weights.add(bread.mmul(design.transpose().mmul(Matrix.columnVector(residuals))));
  }
  const squares = residuals.map((residual) => residual ** 2);
  const dispersion = isClass ? 1 : squares.reduce((sum, square) => sum + square) / (rows.length - 3);
  const score = (point: Point): number => termsOf(point).mmul(weights).get(0, 0);
  const intervalUnder = (covariance: Matrix) => (point: Point) => {
    const error = Math.sqrt(termsOf(point).mmul(covariance).dot(termsOf(point)));
    return [link(score(point) - Z * error), link(score(point) + Z * error)];
  };
  return {
    mean: (point) => link(score(point)),
    wald: intervalUnder(Matrix.mul(bread, dispersion)),
    sandwich: intervalUnder(bread.mmul(gram(squares)).mmul(bread)),
  };
}
