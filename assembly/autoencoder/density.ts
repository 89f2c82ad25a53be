// How likely a row is, after forests for density estimation (Watson et al. 2023). Some of the forest's trees are pruned
// to coarse leaves, within which the features are taken to be independent. A tree's density is its leaf's share of
// the rows times each feature's density there. Amounts follow Student's t with 4 degrees of freedom.
//
// The score is the mean of the trees' logarithms. A mean of their densities would forgive whatever one tree overlooks.
import { Records, Vec, vec } from "../core/memory";
import { Node } from "../model/forest";
import { Kind } from "./abi";
import { Sample } from "./sample";

/** Each leaf starts with so many rows' worth of the whole table's kinds, and of its amounts. */
const PRIOR_KINDS: f64 = 1;
const PRIOR_AMOUNTS: f64 = 0.25;
/** The density of Student's t with 4 degrees of freedom is ⅜ (1 + t²/4)^−2.5. */
const PEAK: f64 = 0.375;
const DECAY: f64 = 2.5;
/** No amount counts as more spreads away than this, and a product is folded into its logarithm before it overflows. */
const FARTHEST: f64 = 1e30;
const FOLD_AT: f64 = 1e150;

/** A number's part of a profile. A category's is only a weight for each kind, and this starts with the same. */
@unmanaged
class NumberProfile {
  /** By `Kind`: counts of rows while learning, and then the logarithms of densities' constant factors. */
  amountWeight!: f64;
  missingWeight!: f64;
  specialWeight!: f64;
  mean!: f64;
  /** The sum of squared deviations while learning, and then 1 / (2 × spread). */
  sharpness!: f64;

  /** Welford's update for an amount that has just been counted, from a prior at the centre. */
  @inline
  add(amount: f64): void {
    const gap = amount - this.mean;
    this.mean += gap / (this.amountWeight + PRIOR_AMOUNTS);
    this.sharpness += gap * (amount - this.mean);
  }

  /** Fits Student's t to this many amounts, once the weights are logarithms. */
  @inline
  finish(count: f64): void {
    const spread = sqrt((this.sharpness + PRIOR_AMOUNTS) / (count + PRIOR_AMOUNTS));
    this.amountWeight += Math.log(PEAK / spread);
    this.sharpness = 0.5 / spread;
  }

  /** 1 + t²/4, of which the density is the power −`DECAY`. */
  @inline
  base(amount: f64): f64 {
    const halfT = (amount - this.mean) * this.sharpness;
    return 1 + halfT * halfT;
  }
}

const NUMBER_LENGTH = i32(offsetof<NumberProfile>() / sizeof<f64>());

@unmanaged
export class Density {
  /** Where each feature starts in a leaf's profile, and then its length. The leaf's own share comes first. */
  private readonly starts: Vec<i32>;
  private readonly profiles: Vec<f64>;
  /** Those of the row last read. An amount is in spreads from its centre, and NaN for any other entry. */
  private readonly kinds: Vec<i32>;
  private readonly amounts: Vec<f64>;

  constructor(
    private readonly sample: Sample,
    private readonly treeCount: i32,
    private readonly roots: Vec<i32>,
    private readonly nodes: Records<Node>,
    private readonly leafCount: i32,
    private readonly centres: Vec<f64>,
    private readonly spreads: Vec<f64>,
  ) {
    const featureCount = sample.featureCount;
    const starts = vec<i32>(featureCount + 1);
    starts[0] = 1;
    for (let f = 0; f < featureCount; f++)
      starts[f + 1] = starts[f] + (sample.isNumber(f) ? NUMBER_LENGTH : sample.kindCount(f));
    this.starts = starts;
    // One profile more is that of the whole table.
    this.profiles = vec<f64>((leafCount + 1) * starts[featureCount]);
    this.kinds = vec<i32>(featureCount);
    this.amounts = vec<f64>(featureCount);
  }

  /** Learns the profiles from the kept rows after those that are held out. */
  learn(heldOut: i32): void {
    const whole = this.profile(this.leafCount);
    for (let i = heldOut; i < this.sample.count; i++) {
      this.read(this.sample.row(i));
      this.count(whole);
      for (let tree = 0; tree < this.treeCount; tree++) this.count(this.profileIn(tree));
    }
    for (let leaf = 0; leaf < this.leafCount; leaf++) this.finish(this.profile(leaf), whole);
  }

  score(row: Vec<f64>): f64 {
    const starts = this.starts;
    const kinds = this.kinds;
    const amounts = this.amounts;
    let sum: f64 = 0;
    let product: f64 = 1;
    this.read(row);
    for (let tree = 0; tree < this.treeCount; tree++) {
      const profile = this.profileIn(tree);
      sum += profile[0];
      for (let f = 0, end = this.sample.featureCount; f < end; f++) {
        const own = profile.from(starts[f]);
        sum += own[kinds[f]];
        if (isNaN(amounts[f])) continue;
        product *= asNumber(own).base(amounts[f]);
        if (product < FOLD_AT) continue;
        sum -= DECAY * Math.log(product);
        product = 1;
      }
    }
    return (sum - DECAY * Math.log(product)) / this.treeCount;
  }

  /** Writes a leaf's mean amounts and its commonest listed categories. */
  writeCentre(leaf: i32, row: Vec<f64>): void {
    for (let f = 0; f < this.sample.featureCount; f++) {
      const own = this.profile(leaf).from(this.starts[f]);
      let best = 0;
      for (let level = 1; level < this.sample.levels[f]; level++) if (own[level] > own[best]) best = level;
      row[f] = this.sample.isNumber(f) ? this.centres[f] + asNumber(own).mean * this.spreads[f] : best;
    }
  }

  private read(row: Vec<f64>): void {
    const sample = this.sample;
    sample.encoder.locate(row);
    for (let f = 0; f < sample.featureCount; f++) {
      const kind = sample.kindOf(f, row[f]);
      const amount = min(max((row[f] - this.centres[f]) / this.spreads[f], -FARTHEST), FARTHEST);
      this.kinds[f] = kind;
      this.amounts[f] = sample.isNumber(f) && kind === Kind.Amount ? amount : NaN;
    }
  }

  /** Counts the row last read. */
  private count(profile: Vec<f64>): void {
    profile[0]++;
    for (let f = 0; f < this.sample.featureCount; f++) {
      const own = profile.from(this.starts[f]);
      const amount = this.amounts[f];
      own[this.kinds[f]]++;
      if (!isNaN(amount)) asNumber(own).add(amount);
    }
  }

  /** Turns a leaf's counts into logarithms of densities. */
  private finish(profile: Vec<f64>, whole: Vec<f64>): void {
    const weight = profile[0] + PRIOR_KINDS;
    profile[0] = Math.log(weight / whole[0]);
    for (let f = 0; f < this.sample.featureCount; f++) {
      const own = profile.from(this.starts[f]);
      const kindCount = this.sample.kindCount(f);
      const amountCount = own[Kind.Amount];
      for (let kind = 0; kind < kindCount; kind++) {
        const prior = (whole[this.starts[f] + kind] + 0.5) / (whole[0] + 0.5 * kindCount);
        own[kind] = Math.log((own[kind] + PRIOR_KINDS * prior) / weight);
      }
      if (this.sample.isNumber(f)) asNumber(own).finish(amountCount);
    }
  }

  @inline
  private profile(leaf: i32): Vec<f64> {
    return this.profiles.from(leaf * this.starts[this.sample.featureCount]);
  }

  /** That of the leaf in which a tree has the row last read. */
  private profileIn(tree: i32): Vec<f64> {
    return this.profile(this.nodes[this.sample.encoder.descend(this.nodes, this.roots[tree])].next);
  }
}

function asNumber(part: Vec<f64>): NumberProfile {
  return changetype<NumberProfile>(part);
}
