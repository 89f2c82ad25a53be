// The numbers that both sides of the WebAssembly boundary must agree on. This file is compiled twice, as
// AssemblyScript and as TypeScript, so it holds only what the two languages share. Bundles store `Link`,
// `SplitKind`, `Activation` and `PartKind`: add to them, but never renumber.

/** How raw scores become a value or probabilities. */
export enum Link {
  /** The value is the score. */
  Identity = 0,
  /** The value is e to the score. */
  Exp = 1,
  /** The value is the sigmoid of the score. */
  Sigmoid = 2,
  /** The value is the logarithm of 1 plus e to the score. */
  Softplus = 3,
  /** The value is the score times its own size. */
  SignedSquare = 4,
  /** Two classes from one score, whose sigmoid is the second one's probability. */
  Logistic = 16,
  /** A score for each class. */
  Softmax = 17,
  /** A score for each class, whose sigmoid is its probability. They need not add up to 1. */
  OneVersusAll = 18,
  /** The same, and then divided by their sum. */
  NormalisedSigmoids = 19,
  /** Each class's score is its probability, as in a forest that averages them. */
  Shares = 20,
  /** Two classes from one score, which is the second one's probability. */
  BinaryShare = 21,
}

/** Links from this one on give probabilities; those before it give a value. */
export const FIRST_CLASS_LINK = 16;

/** What a search may count on in a model. */
export enum Family {
  /** The scores depend on the cells alone, through the forest's splits. */
  Forest = 0,
  /** One layer with no activation, and no trees. */
  Linear = 1,
  Other = 2,
  /** Trees alone, some of whose splits are hyperplanes. */
  Oblique = 3,
}

/** What a layer of a network does to its sums. */
export enum Activation {
  Identity = 0,
  Relu = 1,
  Tanh = 2,
  Sigmoid = 3,
}

/** What a term of a linear leaf or a hyperplane holds in place of its levels when it reads a number. */
export const NO_LEVELS = -1;

/** What one part of a combination of features brings to its key. */
export enum PartKind {
  /** A category's hash. */
  Hash = 0,
  /** 1 if a split goes that way, and else 0. */
  GoesLeft = 1,
  GoesRight = 2,
}

/** The halves of CatBoost's factor F. A part's value v turns a key k, at first 0, into F × (k + F × v) mod 2^64. */
export const KEY_FACTOR_HIGH = 0x4906ba49;
export const KEY_FACTOR_LOW = 0x4954cb65;

/** How a split sends a feature's cells left or right. */
export enum SplitKind {
  /** Cells up to the cut go left. The others, and the missing cell, go right. */
  MissingRight = 0,
  /** Cells up to the cut, and the missing cell, go left. */
  MissingLeft = 1,
  /** Cells in a set of bits go left. The cut is the set's first word. */
  Set = 2,
}

/** What a node holds in place of a split when it is a leaf. */
export const LEAF = -1;

/** What it holds when it tests the first hyperplane. The others count down from here. */
export const FIRST_PLANE = -2;

/** The most splits on the way to a leaf. Kernels recurse this deep. */
export const MAX_DEPTH = 1000;

/** What stands in place of the nearest live region where none is within reach. */
export const NO_REGION = -1;

/** The most plans in one answer. A search keeps a bit for each. */
export const MAX_PLANS = 32;

/** The most inequalities that demands may add to a linear model's target at a time. */
export const MAX_CUTS = 64;

/** No amount in a request may be larger, so that sums of squared costs and distances stay finite. */
export const LARGEST_AMOUNT = 1e100;

export enum Norm {
  L1 = 0,
  L2 = 1,
  L0 = 2,
}

/** The doubles that say where one feature may go and at what price. A category's value is its level. */
export enum Rule {
  /** The least and the greatest value that it may change to. */
  Min = 0,
  Max = 1,
  /** How far it may rise, and how far it may fall. */
  MaxUp = 2,
  MaxDown = 3,
  /** The cost of one unit up and of one unit down, before the norm. */
  UpRate = 4,
  DownRate = 5,
  /** 1 where any change counts as one unit. */
  Flat = 6,
  /** Where it must end, even if that forces it to change. */
  Least = 7,
  Most = 8,
  Size = 9,
}

/** The doubles of one way to meet a target: an output that must lie between two bounds. */
export enum Aim {
  /** The class, or 0 for a value. */
  Output = 0,
  /** `Low` is NaN where the class must be the most probable, whatever its probability. */
  Low = 1,
  High = 2,
  Size = 3,
}

/** The doubles that describe the values that one feature can take: multiples of `Step / Divisor`. */
export enum Ruler {
  /** A whole number, so that values come out as their decimals are read; or 0 where any value will do. */
  Step = 0,
  Divisor = 1,
  /** Where the feature's special codes start and end in the list of them all. */
  FirstCode = 2,
  EndCode = 3,
  Size = 4,
}
