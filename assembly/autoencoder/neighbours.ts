// Decodes by the kept rows whose codes are nearest, each weighted by one over its distance (Vu et al. 2025, §4.3).
// Amounts are averaged. Categories, missing values and special codes are put to a vote, in which the amounts stand as one.
import { Vec, vec } from "../core/memory";
import { squaredDistance } from "../core/vectors";
import { MAX_NEIGHBOURS } from "./abi";
import { Sample } from "./sample";
import { TopRows } from "./top-rows";

/** Codes nearer than this count as this near, so that equal ones share the weight. */
const TOUCHING: f64 = 1e-12;

@unmanaged
export class Neighbours {
  /** Those of the kept rows. */
  readonly codes: Vec<f64>;
  private readonly nearest: TopRows = new TopRows();
  private readonly weights: Vec<f64> = vec<f64>(MAX_NEIGHBOURS);
  private readonly entries: Vec<f64> = vec<f64>(MAX_NEIGHBOURS);

  constructor(readonly sample: Sample) {
    const dimensions = sample.encoder.forest.leafWidth;
    const codes = vec<f64>(sample.count * dimensions);
    for (let i = 0; i < sample.count; i++) sample.encoder.encode(sample.row(i), codes.from(i * dimensions));
    this.codes = codes;
  }

  decode(code: Vec<f64>, count: i32, row: Vec<f64>): void {
    const sample = this.sample;
    const nearest = this.nearest;
    const dimensions = sample.encoder.forest.leafWidth;
    nearest.reset(count);
    for (let i = 0, codes = this.codes, end = sample.count; i < end; i++)
      nearest.offer(i, squaredDistance(code, codes.from(i * dimensions), dimensions));
    for (let i = 0; i < nearest.count; i++) this.weights[i] = 1 / max(sqrt(nearest.keys[i]), TOUCHING);
    for (let f = 0; f < sample.featureCount; f++) {
      for (let i = 0; i < nearest.count; i++) this.entries[i] = sample.row(nearest.rows[i])[f];
      row[f] = this.blend(f);
    }
  }

  private blend(feature: i32): f64 {
    let amounts: f64 = 0;
    let mean: f64 = 0;
    let most: f64 = 0;
    let winner: f64 = NaN;
    for (let i = 0; i < this.nearest.count; i++) {
      const entry = this.entries[i];
      if (this.sample.isAmount(feature, entry)) {
        amounts += this.weights[i];
        mean += (entry - mean) * (this.weights[i] / amounts);
        continue;
      }
      const votes = this.votesFrom(i);
      if (votes <= most) continue;
      most = votes;
      winner = entry;
    }
    if (most > amounts) return winner;
    const below = this.sample.lattice.atMost(feature, mean);
    const above = this.sample.lattice.atLeast(feature, mean);
    return mean - below <= above - mean ? below : above;
  }

  /** The weight of this neighbour and of the farther ones that agree with it. */
  private votesFrom(first: i32): f64 {
    const entry = this.entries[first];
    let votes: f64 = 0;
    for (let i = first; i < this.nearest.count; i++) {
      const other = this.entries[i];
      if (other === entry || (isNaN(other) && isNaN(entry))) votes += this.weights[i];
    }
    return votes;
  }
}
