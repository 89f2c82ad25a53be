/**
 * What one tree charges to one move: the multiplier p_tm of docs/exact-search.md.
 *
 * A plan that makes a move has made all those before it on its ray. So a tree's charges on one ray form a chain,
 * nearest first, and a move owes the chain up to its own.
 */
@unmanaged
export class MoveCharge {
  /** Never negative. */
  amount: f64 = 0;
  /** The amounts of the chain up to and with this one. */
  chainTotal: f64 = 0;
  /** The direction in which the amount is being moved: minus the bound's subgradient. */
  direction: f64 = 0;
  move: i32 = 0;
  /** Before the first of a chain comes a charge of nothing. */
  previous!: MoveCharge;
  /** Whether the move is made on the way to the tree's branch with the most uncharged gain. */
  isOnBestPath: bool = false;
}
