// Seeks a hyperplane that is a better split than the best on one feature (Dunn 2018, algorithm 3.2). Candidates are
// fitted to the rows' regrets, which is quick, and then judged by the tally, in which the leaves predict anew.
import { Random } from "../../core/random";
import { PLANE } from "../abi";
import { Split } from "../split";
import { Splitter } from "../splitter";
import { Table } from "../table";
import { Jury } from "./jury";
import { fitMargin } from "./margin";
import { Perturber } from "./perturber";

/** The margin's penalty is drawn between these, evenly in its logarithm, so that starts differ in their terms. */
const LEAST_SPARSITY: f64 = 1e-3;
const MOST_SPARSITY: f64 = 0.2;

@unmanaged
export class PlaneSplitter {
  private readonly jury: Jury;
  private readonly perturber: Perturber;
  private readonly candidate: Split;

  constructor(
    private readonly table: Table,
    private readonly random: Random,
  ) {
    const jury = new Jury(table);
    this.jury = jury;
    this.perturber = new Perturber(jury, random);
    this.candidate = new Split(table);
  }

  /** Improves on the splitter's best split of a leaf. */
  tilt(splitter: Splitter, price: f64): void {
    splitter.lossUnder(splitter.best);
    splitter.weighRegrets();
    this.improve(splitter, splitter.best, price);
  }

  /** Improves on the splitter's best split, given its regrets, if the gain pays `price` for each further term. */
  improve(splitter: Splitter, current: Split, price: f64): void {
    const jury = this.jury;
    if (!jury.summon(splitter.entries, splitter.count, this.random)) return;
    const hasPlane = current.feature === PLANE;
    const term = hasPlane ? -1 : this.termOf(current.feature);
    fitMargin(jury, LEAST_SPARSITY * (MOST_SPARSITY / LEAST_SPARSITY) ** this.random.next());
    this.offer(splitter, price);
    if (hasPlane) {
      jury.read(current);
    } else {
      jury.clear();
      if (term >= 0) jury.shift(term, 1);
      else
        for (let i = 0; i < 2; i++) jury.shift(this.random.below(jury.constant), 2 * this.random.next() - 1);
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
    this.jury.write(candidate);
    if (candidate.termCount < 2) return;
    let missing = 0;
    let left = 0;
    for (let at = 0; at < splitter.count; at++) {
      const sum = candidate.sumOf(splitter.entries[at].row);
      missing += i32(isNaN(sum));
      left += i32(sum <= candidate.threshold);
    }
    candidate.missingLeft = 2 * left > splitter.count - missing;
    this.judge(splitter, price);
    if (missing === 0) return;
    candidate.missingLeft = !candidate.missingLeft;
    this.judge(splitter, price);
  }

  private judge(splitter: Splitter, price: f64): void {
    const loss = splitter.lossUnder(this.candidate);
    const dearer = price * (this.candidate.size - splitter.best.size);
    if (!(loss + dearer < splitter.bestLoss - splitter.tolerance)) return;
    splitter.best.copy(this.candidate);
    splitter.bestLoss = loss;
  }
}
