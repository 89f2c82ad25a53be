// The numbers that both sides of the population search must agree on. Like ../core/abi.ts, this is compiled twice.

/** The parts of the search, as bits. Only benchmarks and tests leave any out. */
export enum SearchPart {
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

/** The doubles of a request. */
export enum Setting {
  Targets = 0,
  /** The class whose probability is the output, or 0 for a value. */
  Output = 1,
  MaxRows = 2,
  MaxChanges = 3,
  /** A square, as all costs in the kernel are. */
  MaxCost = 4,
  /** For an approval rate, the output that a row must reach if it changes; otherwise NaN. */
  Cutoff = 5,
  Seed = 6,
  Parts = 7,
  Size = 8,
}

/** What stands in place of a row's index where there is none. */
export const NO_ROW = -1;
/** What a search gives in place of a row's index when a wave of candidates waits to be scored. */
export const WAVE = -2;
