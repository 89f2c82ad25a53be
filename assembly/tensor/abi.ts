// The numbers that both languages share. A program holds the members' names, and never their numbers.

export enum Unary {
  neg,
  abs,
  square,
  sqrt,
  exp,
  log,
  sin,
  cos,
  relu,
  elu,
  /** The approximation by tanh, which is JAX's default. */
  gelu,
  silu,
  tanh,
  sigmoid,
  softplus,
}

export enum Binary {
  add,
  sub,
  mul,
  div,
  max,
  min,
  /** 1 or 0, as is `equal`. */
  greater,
  equal,
  /** The left side, times the right where the left is negative. */
  leakyRelu,
  /** The left side where the right is not 0, and elsewhere 0, even in place of NaN. */
  mask,
}

export enum Reduction {
  sum,
  mean,
  max,
  min,
}

/** Floats in a vector. */
export const LANES = 4;
/** A product is computed in tiles of this many rows, by one panel of this many columns. */
export const TILE_ROWS = 4;
export const PANEL = 8;
/** Convolution and attention form the left side of their products this many rows at a time. */
export const BLOCK_ROWS = 16;
