// The numbers that TypeScript and the attribution kernels must agree on. Both compile this file.

/** The ways to look for a set of features (Hase, Xie and Bansal 2021, §6.2). */
export enum SetMethod {
  Exhaustive = 0,
  Local = 1,
  Ordered = 2,
  Random = 3,
  Gradient = 4,
  Taylor = 5,
}

/** What a gradient counts as, in sets scored: a pass each way, and the first layer again for each of two rows. */
export const GRADIENT_COST = 4;
