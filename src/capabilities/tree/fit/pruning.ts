// Cost-complexity pruning of one tree, and of a batch (Dunn 2018, algorithms 2.4 and 2.6).
import type { Appraised } from "./kernel.ts";

/** A curve of held-out loss is a list of these. It changes by `change` where the price of a split reaches `price`. */
export interface Step {
  price: number;
  change: number;
}

/** Sums over a subtree's leaves, and its weakest branch with the price at which that stops paying (eq. 2.28). */
interface Summary {
  loss: number;
  heldOutLoss: number;
  terms: number;
  weakest?: Appraised;
  price: number;
}

/** Held-out losses within this share of each other are equal, but for rounding. */
const ROUNDING = 1e-9;

/** Prunes a tree to its root, weakest branch first. The first step is its whole loss, at the price 0. */
export function prune(root: Appraised): Step[] {
  const steps: Step[] = [];
  for (let [price, last] = [0, 0]; ; ) {
    const summary = summarise(root);
    steps.push({ price, change: summary.heldOutLoss - last });
    if (!summary.weakest) return steps;
    summary.weakest.children = [];
    [price, last] = [Math.max(price, summary.price), summary.heldOutLoss];
  }
}

function summarise(node: Appraised): Summary {
  if (node.children.length === 0)
    return { loss: node.loss, heldOutLoss: node.heldOutLoss, terms: 0, price: Infinity };
  const [left, right] = node.children.map(summarise);
  const [loss, terms] = [left.loss + right.loss, node.terms + left.terms + right.terms];
  const own = { weakest: node, price: (node.loss - loss) / terms };
  const { weakest, price } = [left, right].reduce<Pick<Summary, "weakest" | "price">>(
    (least, child) => (child.price < least.price ? child : least),
    own,
  );
  return { loss, heldOutLoss: left.heldOutLoss + right.heldOutLoss, terms, weakest, price };
}

/** The least loss of the sum of some curves at prices up to `highest`, and the middle of the prices that give it. */
export function bestPrice(curves: readonly Step[][], highest: number): { price: number; loss: number } {
  const steps = curves.flat().filter(({ price }) => price < highest);
  steps.sort((a, b) => a.price - b.price);
  let [loss, least, from, to] = [0, Infinity, 0, 0];
  for (const [i, { price, change }] of steps.entries()) {
    loss += change;
    const next = steps[i + 1]?.price ?? highest;
    if (next - price <= ROUNDING * next) continue;
    if (isLess(loss, least)) [least, from] = [loss, price];
    if (!isLess(least, loss)) to = next;
  }
  return { price: (from + to) / 2, loss: least };
}

export function isLess(loss: number, other: number): boolean {
  return loss + ROUNDING * Math.abs(loss) < other;
}
