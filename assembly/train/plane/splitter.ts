// Seeks a hyperplane that is a better split than the best on one feature (Dunn 2018, algorithm 3.2). Candidates are
// fitted to the rows' regrets, which is quick, and then judged by the tally, in which the leaves predict anew.
import { Random } from "../../core/random";
import { PLANE } from "../abi";
import { Split } from "../split";
import { Splitter } from "../splitter";
import { Table } from "../table";
import { fitMargin } from "./margin";
import { Perturber } from "./perturber";
import { RegretSample } from "./regret-sample";

/** The margin's penalty is drawn between these, evenly in its logarithm, so that starts differ in their terms. */
const LEAST_SPARSITY: f64 = 1e-3;
const MOST_SPARSITY: f64 = 0.2;

@unmanaged
export class PlaneSplitter {
  private readonly sample: RegretSample;
  private readonly perturber: Perturber;
  private readonly candidate: Split;

  constructor(
    private readonly table: Table,
    private readonly random: Random,
  ) {
    const sample = new RegretSample(table);
    this.sample = sample;
    this.perturber = new Perturber(sample, random);
    this.candidate = new Split(table);
  }

  /** Improves on the splitter's best split of a leaf. */
  improveLeaf(splitter: Splitter, price: f64): void {
    splitter.lossUnder(splitter.best);
    splitter.weighRegrets();
    this.improve(splitter, splitter.best, price);
  }

  /** Improves on the splitter's best split, given its regrets, if the gain pays `price` for each further term. */
  improve(splitter: Splitter, current: Split, price: f64): void {
    const sample = this.sample;
    if (!sample.draw(splitter.entries, splitter.count, this.random)) return;
    const hasPlane = current.feature === PLANE;
    const term = hasPlane ? -1 : this.termOf(current.feature);
    fitMargin(sample, LEAST_SPARSITY * (MOST_SPARSITY / LEAST_SPARSITY) ** this.random.next());
    this.offer(splitter, price);
    if (hasPlane) {
      sample.read(current);
    } else {
      sample.clear();
      if (term >= 0) sample.shift(term, 1);
      else
        for (let i = 0; i < 2; i++)
          sample.shift(this.random.below(sample.constant), 2 * this.random.next() - 1);
    }
    this.offer(splitter, price);
  }

  private termOf(feature: i32): i32 {
    for (let t = 0; t < this.table.termCount; t++) if (this.table.termFeatures[t] === feature) return t;
    return -1;
  }

  private offer(splitter: Splitter, price: f64): void {
    const candidate = this.candidate;
    this.perturber.centre();
    this.perturber.perturb(price, splitter.tolerance);
    this.sample.write(candidate);
    if (candidate.termCount < 2) return;
    let missing = 0;
    let left = 0;
    for (let at = 0; at < splitter.count; at++) {
      const sum = candidate.sumOf(splitter.entries[at].row);
      missing += i32(isNaN(sum));
      left += i32(sum <= candidate.threshold);
    }
    candidate.missingLeft = 2 * left > splitter.count - missing;
    this.keepIfBetter(splitter, price);
    if (missing === 0) return;
    candidate.missingLeft = !candidate.missingLeft;
    this.keepIfBetter(splitter, price);
  }

  private keepIfBetter(splitter: Splitter, price: f64): void {
    const loss = splitter.lossUnder(this.candidate);
    const dearer = price * (this.candidate.size - splitter.best.size);
    if (!(loss + dearer < splitter.bestLoss - splitter.tolerance)) return;
    splitter.best.copy(this.candidate);
    splitter.bestLoss = loss;
  }
}
