// The numbers that both sides of the training module's boundary agree on. Like ../abi.ts, it is compiled twice.

/** What a tree's leaves are judged by. */
export enum Criterion {
  /** The weight of the rows outside each leaf's heaviest class. */
  Errors = 0,
  /** Squared error: the variance of a value, or the Gini impurity of classes. */
  Squares = 1,
}

/** The doubles that describe a node. A set's levels follow them. */
export enum NodeField {
  /** A feature, or `LEAF`. */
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
