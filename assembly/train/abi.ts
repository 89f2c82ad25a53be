// The numbers that both sides of the training module's boundary agree on. Like ../core/abi.ts, it is compiled twice.

/** What a tree's leaves are judged by. */
export enum Criterion {
  /** The weight of the rows outside each leaf's heaviest class. */
  Errors = 0,
  /** Squared error: the variance of a value, or the Gini impurity of classes. */
  Squares = 1,
  /** A blend of the outcome under each leaf's best treatment, and squared error (Dunn 2018, eq. 6.5). */
  Prescription = 2,
}

/** What a split holds in place of a feature when it is a hyperplane. */
export const PLANE = -2;

/** The doubles that describe a node. A set's levels follow them, or a hyperplane's terms, each with its weight. */
export enum NodeField {
  /** A feature, `LEAF` or `PLANE`. */
  Feature = 0,
  Threshold = 1,
  MissingLeft = 2,
  Left = 3,
  Right = 4,
  /** Where its rows lie among the tree's. */
  Start = 5,
  End = 6,
  /** How many doubles follow. */
  Extras = 7,
  Size = 8,
}

/** The doubles that pruning needs of a node. */
export enum Appraisal {
  /** How many terms its split has: 0 for a leaf, and 1 for a split on one feature. */
  Terms = 0,
  /** What it would lose as a leaf, on the rows that it learnt from and on those that were held out. */
  Loss = 1,
  HeldOutLoss = 2,
  Size = 3,
}
