// From raw scores to a value or probabilities, and back.
import { FIRST_CLASS_LINK, Link } from "../core/abi";
import { Vec } from "../core/memory";

export function classifies(link: Link): bool {
  return link >= FIRST_CLASS_LINK;
}

/** Whether a classifier has one score for its two classes. */
export function isBinary(link: Link, scoreCount: i32): bool {
  return classifies(link) && scoreCount === 1;
}

/** Whether a classifier's probabilities are sure to add up to 1. */
export function addsUpToOne(link: Link): bool {
  return link !== Link.OneVersusAll && link !== Link.Shares;
}

/** Whether the scores rank the classes. Sigmoids round to 1, where the probabilities would tie. */
export function ranksByScore(link: Link): bool {
  return link === Link.OneVersusAll || link === Link.NormalisedSigmoids;
}

/** The logarithm of 1 plus e to the `x`, which for a large `x` is `x` itself. */
export function softplus(x: f64): f64 {
  return x > 700 ? x : Math.log1p(Math.exp(x));
}

function exp<T>(x: T): T {
  return <T>Math.exp(f64(x));
}

function sigmoid<T>(x: T): T {
  return <T>1 / (<T>1 + exp<T>(<T>0 - x));
}

function logit(p: f64): f64 {
  if (p <= 0) return -Infinity;
  return p >= 1 ? Infinity : Math.log(p / (1 - p));
}

function softmax<T>(scores: Vec<f64>, count: i32, outputs: Vec<f64>): void {
  let top = scores[0];
  for (let k = 1; k < count; k++) top = max(top, scores[k]);
  let total: f64 = 0;
  for (let k = 0; k < count; k++) {
    outputs[k] = f64(exp<T>(<T>scores[k] - <T>top));
    total += outputs[k];
  }
  for (let k = 0; k < count; k++) outputs[k] = f64(<T>outputs[k] / <T>total);
}

/** Computes the outputs in the precision `T`: at a threshold, the rounding decides the class. */
export function applyLink<T>(
  link: Link,
  steepness: f64,
  scores: Vec<f64>,
  count: i32,
  outputs: Vec<f64>,
): void {
  const score = <T>scores[0];
  switch (link) {
    case Link.Exp:
      outputs[0] = f64(exp<T>(score));
      break;
    case Link.Sigmoid:
      outputs[0] = f64(sigmoid<T>(<T>steepness * score));
      break;
    case Link.Softplus:
      outputs[0] = f64(<T>softplus(scores[0]));
      break;
    case Link.SignedSquare:
      outputs[0] = f64(score * abs(score));
      break;
    case Link.Logistic:
      outputs[1] = f64(sigmoid<T>(<T>steepness * score));
      outputs[0] = f64(<T>1 - <T>outputs[1]);
      break;
    case Link.BinaryShare:
      outputs[1] = scores[0];
      outputs[0] = f64(<T>1 - score);
      break;
    case Link.Softmax:
      softmax<T>(scores, count, outputs);
      break;
    case Link.OneVersusAll:
      for (let k = 0; k < count; k++) outputs[k] = f64(sigmoid<T>(<T>steepness * <T>scores[k]));
      break;
    case Link.NormalisedSigmoids:
      // By their logarithms, which do not all round to 0 as the sigmoids may.
      for (let k = 0; k < count; k++) outputs[k] = -softplus(-steepness * scores[k]);
      softmax<f64>(outputs, count, outputs);
      for (let k = 0; k < count; k++) outputs[k] = f64(<T>outputs[k]);
      break;
    default:
      for (let k = 0; k < count; k++) outputs[k] = scores[k];
  }
}

/** The score at which the link gives `output`; for a softmax, a class's lead over the log-sum-exp of the rest. */
export function invertLink(link: Link, steepness: f64, output: f64): f64 {
  if (link === Link.Identity || link === Link.Shares || link === Link.BinaryShare) return output;
  if (link === Link.SignedSquare) return copysign(Math.sqrt(abs(output)), output);
  if (link === Link.Exp) return output > 0 ? Math.log(output) : -Infinity;
  if (link === Link.Softplus) return output > 0 ? output + Math.log(-Math.expm1(-output)) : -Infinity;
  return link === Link.Softmax ? logit(output) : logit(output) / steepness;
}
