import { nn, type numpy as np } from "@jax-js/jax";

/** The mean over rows. Classes are on the last axis, where `targets` has the share of each. */
export function crossEntropy(logits: np.Array, targets: np.Array): np.Array {
  return nn.logSoftmax(logits, -1).mul(targets).sum(-1).mean().neg();
}
