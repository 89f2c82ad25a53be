// Which rows a round may edit: the top k by impact (Gu et al. 2026, Algorithm 1).
//
// A row can keep a high impact though nothing helps it, and would then hold its place for ever. So a turn counts
// against a row, and a turn that finds nothing counts more.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Random } from "../core/random";
import { Sorter } from "../core/sort";
import { Objective } from "./objective";
import { Population } from "./population";

/** What a turn takes from the logarithm of a row's impact. */
const SUCCESS_PENALTY: f64 = 0.3;
const FAILURE_PENALTY: f64 = 1;
/** A row counts as having this share of the mean impact more than it has, since any row may have a cheap move. */
const BASE_IMPACT: f64 = 0.03;

@unmanaged
export class RowRanking {
  /** The rows, the most pressing first. */
  order!: Vec<i32>;
  /** How many of them may change at all. */
  openCount: i32 = 0;
  isRanked: bool = true;

  private sorter!: Sorter;
  private isOpen!: Vec<bool>;
  private penalties!: Vec<f64>;
  private keys!: Vec<f64>;

  constructor(
    private readonly population: Population,
    private readonly objective: Objective,
    private readonly random: Random,
  ) {}

  open(arena: Arena, sorter: Sorter): void {
    const count = this.population.count;
    this.sorter = sorter;
    this.order = arena.vec<i32>(count);
    this.isOpen = arena.vec<bool>(count);
    this.penalties = arena.vec<f64>(count);
    this.keys = arena.vec<f64>(count);
    this.openCount = 0;
  }

  admit(index: i32): void {
    this.isOpen[index] = true;
  }

  /** Towards a rate the output distance has no weight, and the rows nearest to the cutoff come first. */
  rank(hasQuota: bool): void {
    const objective = this.objective;
    const count = this.population.count;
    const base = (BASE_IMPACT * objective.value) / count + f64.MIN_NORMAL_VALUE;
    this.openCount = 0;
    for (let i = 0; i < count; i++) {
      if (!this.isOpen[i]) continue;
      let key = this.penalties[i];
      if (!this.isRanked) key = this.random.next();
      else if (hasQuota) key -= (SUCCESS_PENALTY * objective.output.ranks[i]) / count;
      else key -= Math.log(base + objective.impact(i));
      this.keys[this.openCount] = key;
      this.order[this.openCount++] = i;
    }
    this.sorter.sort(this.keys, this.order, this.openCount);
  }

  record(index: i32, isImproved: bool): void {
    this.penalties[index] += isImproved ? SUCCESS_PENALTY : FAILURE_PENALTY;
  }
}
