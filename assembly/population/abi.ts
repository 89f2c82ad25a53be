// The numbers that both sides of the population search must agree on. Like ../abi.ts, this is compiled twice.

/** The parts of the search, as bits. Only benchmarks and tests leave any out. */
export enum Tactic {
  MonteCarlo = 1,
  Genetic = 2,
  Exact = 4,
  /** Without it, rows take their turns at random. */
  TopK = 8,
  /** Without it, every direction is as likely as another. */
  Cone = 16,
  All = 31,
  /** No part, but a way to run: random candidates come in waves, whose trees the caller walks. */
  Waves = 32,
}

/** The doubles of one link. `By` is NaN where the first feature may not end above the second. */
export enum Tether {
  First = 0,
  Second = 1,
  By = 2,
  Size = 3,
}

/** The doubles of a request. Its links follow them. */
export enum Setting {
  Targets = 0,
  Links = 1,
  /** The class whose probability is the output, or 0 for a value. */
  Output = 2,
  MaxRows = 3,
  MaxChanges = 4,
  /** A square, as all costs in the kernel are. */
  MaxCost = 5,
  /** For an approval rate, the output that a row must reach if it changes; otherwise NaN. */
  Cutoff = 6,
  Seed = 7,
  Tactics = 8,
  Size = 9,
}

/** What stands in place of a row's index where there is none. */
export const NO_ROW = -1;
/** What a search gives in place of a row's index when a wave of candidates waits to be scored. */
export const WAVE = -2;
