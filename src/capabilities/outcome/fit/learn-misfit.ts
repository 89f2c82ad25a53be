// Regresses held-out rows' normal scores on a random layer's units, as ../misfit.ts explains.
import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { normal, type Random } from "../../../core/random.ts";
import { Kernel } from "../../../kernel/kernel.ts";
import { rowOf } from "../../../nn/tensors.ts";
import { LayerKernel } from "../kernel.ts";
import { type Misfit, misfitShapes } from "../misfit.ts";
import type { Examples } from "./examples.ts";

const WIDTH = 32;
/** A unit bends within about a quarter of a standard deviation, and up to 1.5 of them from the centre. */
const SHARPNESS = 4;
const FARTHEST_BEND = 1.5;
/** How much a dose weighs in a unit's direction, beside all the covariates together. */
const DOSE_WEIGHT = 1.5;
/**
 * A priori m has this many times the standard error of a mean of all the rows, as its size: a fit that was chosen and
 * stopped on held-out rows misses what they can only just show.
 */
const PRIOR_ERRORS = 8;
/** A wild outcome counts as this score. */
const WILDEST = 3;

/** What a ridge regression needs of one arm's rows. Their terms are 1 and then the units. */
class Moments {
  readonly products = Array.from({ length: 1 + WIDTH }, () => new Float64Array(1 + WIDTH));
  /** For each term, its products with what tells of m and of g. */
  readonly targets = Array.from({ length: 1 + WIDTH }, () => new Float64Array(2));

  add(terms: Float64Array, location: number, spread: number): void {
    for (let i = 0; i <= WIDTH; i++) {
      const products = this.products[i];
      for (let j = 0; j <= WIDTH; j++) products[j] += terms[i] * terms[j];
      this.targets[i][0] += terms[i] * location;
      this.targets[i][1] += terms[i] * spread;
    }
  }
}

/** `scores` has each row's, by the refit that did not learn from it. A dose has one head, and arms one each. */
export async function learnMisfit(
  examples: Examples,
  scores: Float64Array,
  heads: number,
  random: Random,
): Promise<Misfit> {
  const { inputs, groups } = examples;
  const [shape] = misfitShapes({ inputs: inputs.shape[1], heads }, WIDTH);
  const layer = drawLayer(examples, random);
  const kernel = new LayerKernel(await Kernel.create(), shape, layer);
  const tamed = scores.map((score) => Math.max(-WILDEST, Math.min(WILDEST, score)));
  const usualSize = tamed.reduce((sum, score) => sum + Math.abs(score), 0) / tamed.length;
  const arms = Array.from({ length: heads }, () => new Moments());
  const terms = new Float64Array(1 + WIDTH).fill(1);
  for (const [row, score] of tamed.entries()) {
    terms.set(kernel.run(rowOf(inputs, row)), 1);
    arms[heads > 1 ? groups[row] : 0].add(
      terms,
      score,
      (Math.abs(score) - usualSize) * Math.sqrt(Math.PI / 2),
    );
  }
  const prior = priorPrecision(arms, tamed.length);
  return { width: WIDTH, layer, regressions: Float64Array.from(arms.flatMap((arm) => regress(arm, prior))) };
}

/** Each unit looks along a random direction. The weights lie as a perceptron's: the biases, then a row an input. */
function drawLayer({ inputs, covariates }: Examples, random: Random): Float64Array {
  const [count, covariateCount] = [inputs.shape[1], covariates.shape[1]];
  const layer = new Float64Array((1 + count) * WIDTH);
  for (let unit = 0; unit < WIDTH; unit++) {
    const direction = Array.from(
      { length: count },
      (_, input) => normal(random) * (input < covariateCount ? 1 / Math.sqrt(covariateCount) : DOSE_WEIGHT),
    );
    const length = Math.hypot(...direction);
    layer[unit] = SHARPNESS * FARTHEST_BEND * (2 * random() - 1);
    for (const [input, part] of direction.entries())
      layer[(1 + input) * WIDTH + unit] = (SHARPNESS * part) / length;
  }
  return layer;
}

/** Gives m's mean over the rows, and its variation about that, the same prior size. Units that never vary get one too. */
function priorPrecision(arms: readonly Moments[], rows: number): Matrix {
  const products = arms.reduce(
    (sum, arm) => sum.add(new Matrix(arm.products)),
    Matrix.zeros(1 + WIDTH, 1 + WIDTH),
  );
  const means = products.getColumnVector(0).div(rows);
  const ofMean = means.mmul(means.transpose());
  const variance = products.trace() / rows - ofMean.trace();
  const ofVariation = Matrix.eye(1 + WIDTH, 1 + WIDTH, 1 + variance).set(0, 0, 0);
  return ofMean.add(ofVariation).mul(rows / PRIOR_ERRORS ** 2);
}

/** A head's weights. With the posterior precision L Lᵀ, the weights' errors are L⁻ᵀ times standard normal ones. */
function regress({ products, targets }: Moments, prior: Matrix): number[] {
  const posterior = new CholeskyDecomposition(new Matrix(products).add(prior));
  const means = posterior.solve(new Matrix(targets));
  const doubts = inverse(posterior.lowerTriangularMatrix).transpose();
  return products.flatMap((_, term) => [...means.getRow(term), ...doubts.getRow(term)]);
}
