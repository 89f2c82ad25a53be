// After i values, the mixture predictive is the parametric model with the probability c / (c + i), and else the
// values so far. Its weight is that probability at the table's own size, so that 1 can stand for an infinite c.

export function modelChance(weight: number, tableSize: number, size: number): number {
  return (weight * tableSize) / (weight * tableSize + (1 - weight) * size);
}

/**
 * The weight with the best held-out energy score, which is a parabola in it ("Moment Martingale Posteriors", eq. B.2).
 * In the energy distance's inner product, `overlap` is ⟨model − training rows, held-out rows − training rows⟩, and
 * `gap` is ⟨model − training rows, model − training rows⟩.
 */
export function bestWeight(overlap: number, gap: number): number {
  return gap > 0 ? Math.max(0, Math.min(1, overlap / gap)) : 0;
}
