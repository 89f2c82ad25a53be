// An upper confidence limit on the trimmed squared Wasserstein distance between the two laws that gave two
// samples (You et al. 2025, Theorem 3.2; DISCOVER, eq 16 to 21, with D squared).
//
// By the Dvoretzky–Kiefer–Wolfowitz inequality a law's quantile at u lies between its sample's at u − ε and
// u + ε, for every u at once. The limit is the mean square of the widest gap that the two bands allow.
// Where a band runs off its sample it stops at the extreme value, which is wrong only if the whole sample
// missed a trimmed tail. Half of the risk goes to the bands and half to that, so small samples trim more.
import { Records, Vec } from "../core/memory";
import { square } from "./quantiles";

const USUAL_TRIM: f64 = 0.1;
/** Two samples, with two sides each, can fail in two ways. */
const WAYS_TO_FAIL: f64 = 8;

/** One edge of a band: the step function u ↦ the sample's quantile at u + shift, followed as u rises. */
@unmanaged
class Edge {
  /** The present step's height, and the u at which it ends. */
  value!: f64;
  end!: f64;
  private shift!: f64;
  private rank!: i32;
  private size!: i32;
  private sample!: Vec<f64>;

  @inline
  start(sample: Vec<f64>, size: i32, shift: f64, u: f64): void {
    this.sample = sample;
    this.size = size;
    this.shift = shift;
    this.stepTo(i32(Math.floor((u + shift) * size)));
  }

  @inline
  advanceTo(u: f64): void {
    if (this.end === u) this.stepTo(this.rank + 1);
  }

  @inline
  private stepTo(rank: i32): void {
    this.rank = rank;
    this.value = this.sample[max(0, min(rank, this.size - 1))];
    this.end = f64(rank + 1) / this.size - this.shift;
  }
}

const EDGES = memory.data(4 * offsetof<Edge>());

/** The share of each tail that a limit leaves out, when the smaller sample has `size` values. */
export function trimFor(size: i32, risk: f64): f64 {
  return max(USUAL_TRIM, 1 - Math.exp(Math.log(risk / WAYS_TO_FAIL) / size));
}

/** A limit from two sorted samples that fails with probability at most `risk`; infinite if they are too small. */
export function upperLimit(a: Vec<f64>, sizeA: i32, b: Vec<f64>, sizeB: i32, risk: f64): f64 {
  const trim = trimFor(min(sizeA, sizeB), risk);
  if (trim >= 0.5) return Infinity;
  const edges = changetype<Records<Edge>>(EDGES);
  const lowA = edges[0];
  const highA = edges[1];
  const lowB = edges[2];
  const highB = edges[3];
  lowA.start(a, sizeA, -bandReach(sizeA, risk), trim);
  highA.start(a, sizeA, bandReach(sizeA, risk), trim);
  lowB.start(b, sizeB, -bandReach(sizeB, risk), trim);
  highB.start(b, sizeB, bandReach(sizeB, risk), trim);

  // ∫ gap(u)² du is a sum over the steps of the four edges.
  let integral: f64 = 0;
  for (let u = trim; u < 1 - trim; ) {
    const end = min(min(min(lowA.end, highA.end), min(lowB.end, highB.end)), 1 - trim);
    const gap = max(highA.value - lowB.value, highB.value - lowA.value);
    integral += (end - u) * square(gap);
    lowA.advanceTo(end);
    highA.advanceTo(end);
    lowB.advanceTo(end);
    highB.advanceTo(end);
    u = end;
  }
  return integral / (1 - 2 * trim);
}

/** The inequality's ε. */
function bandReach(size: i32, risk: f64): f64 {
  return Math.sqrt(Math.log(WAYS_TO_FAIL / risk) / (2 * f64(size)));
}
