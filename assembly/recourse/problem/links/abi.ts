// The numbers that TypeScript and the kernel's links must agree on. Both compile this file.

export enum LinkKind {
  /** If either feature changes, the first does not end above the second. */
  AtMost = 0,
  /** For each unit that the first feature rises, the second rises by a given amount or more. */
  Raises = 1,
}

/** The doubles of one bound: in one part of a problem, a feature must end between two values. */
export enum BoundField {
  Part = 0,
  Feature = 1,
  Least = 2,
  Most = 3,
  Size = 4,
}
