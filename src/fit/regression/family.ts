// The three generalised linear models, each with its canonical link. So a row's log-likelihood has the gradient
// `target − mean` in its scores, and the curvature `covariance`.
import { Link } from "../../../assembly/core/abi.ts";
import { normal, type Random } from "../../core/random.ts";

export interface Family {
  kind: string;
  link: Link;
  /** How many scores a row has. */
  outputs: number;
  /** The negative log-likelihood of a label, but for a constant. */
  loss(scores: Float64Array, label: number): number;
  /** Turns scores into the means of the targets, in place. */
  toMeans(scores: Float64Array): void;
  target(label: number, output: number): number;
  /** Of two targets, in units of the dispersion. */
  covariance(means: Float64Array, a: number, b: number): number;
  /** An entry of a matrix that, times its own transpose, is that covariance. */
  root(means: Float64Array, output: number, column: number): number;
  /** A label from the model. `noise` is a value's standard deviation. */
  draw(means: Float64Array, noise: number, random: Random): number;
}

const linear: Family = {
  kind: "linear regression",
  link: Link.Identity,
  outputs: 1,
  loss: (scores, label) => (scores[0] - label) ** 2 / 2,
  toMeans: () => {},
  target: (label) => label,
  covariance: () => 1,
  root: () => 1,
  draw: (means, noise, random) => means[0] + noise * normal(random),
};

const logistic: Family = {
  kind: "logistic regression",
  link: Link.Logistic,
  outputs: 1,
  loss: (scores, label) =>
    Math.max(scores[0], 0) + Math.log1p(Math.exp(-Math.abs(scores[0]))) - label * scores[0],
  toMeans(scores) {
    scores[0] = 1 / (1 + Math.exp(-scores[0]));
  },
  target: (label) => label,
  covariance: (means) => means[0] * (1 - means[0]),
  root: (means) => Math.sqrt(means[0] * (1 - means[0])),
  draw: (means, _, random) => Number(random() < means[0]),
};

function multinomial(outputs: number): Family {
  return {
    kind: "multinomial logistic regression",
    link: Link.Softmax,
    outputs,
    loss: (scores, label) => logSumExp(scores) - scores[label],
    toMeans(scores) {
      const total = logSumExp(scores);
      for (let k = 0; k < outputs; k++) scores[k] = Math.exp(scores[k] - total);
    },
    target: (label, output) => Number(label === output),
    covariance: (means, a, b) => means[a] * (Number(a === b) - means[b]),
    root: (means, output, column) => Math.sqrt(means[column]) * (Number(output === column) - means[output]),
    draw(means, _, random) {
      let label = 0;
      for (let left = random() - means[0]; left >= 0 && label < outputs - 1; left -= means[label]) label++;
      return label;
    },
  };
}

export function familyFor(classCount: number): Family {
  if (classCount === 0) return linear;
  return classCount === 2 ? logistic : multinomial(classCount);
}

/** A class's probability, from a classifier's means. */
export function chanceOf(label: number, means: Float64Array): number {
  if (means.length > 1) return means[label];
  return label === 1 ? means[0] : 1 - means[0];
}

function logSumExp(scores: Float64Array): number {
  let [top, sum] = [-Infinity, 0];
  for (let k = 0; k < scores.length; k++) top = Math.max(top, scores[k]);
  for (let k = 0; k < scores.length; k++) sum += Math.exp(scores[k] - top);
  return top + Math.log(sum);
}
