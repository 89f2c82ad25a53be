// Decodes by finding the leaves that best explain a code's kernel with the kept rows (Vu et al. 2025, §4.1 and eq. 4).
//
// The kernel k is estimated from the codes, and cut to the rows where it is greatest. An exclusive lasso then gives each
// leaf that holds one of them a membership ψ from 0 to 1, which minimises ‖B k − Π S ψ‖² + λ Σ (a tree's ψ, summed)².
// B counts the trees, Π says which rows a leaf holds, and S divides by its size.
import { Records, records, Vec, vec } from "../core/memory";
import { dot } from "../core/vectors";
import { Forest } from "../model/forest";
import { LASSO_SWEEPS, MAX_NEIGHBOURS } from "./abi";
import { LeafIntersection } from "./leaf-intersection";
import { Neighbours } from "./neighbours";
import { TopRows } from "./top-rows";

/** λ, as a share of the mean curvature of the squared error along one leaf. */
const PENALTY: f64 = 0.3;
const NONE = -1;

/** A leaf that holds some of the top rows. */
@unmanaged
class Candidate {
  membership!: f64;
  /** One over the number of kept rows in it. */
  weight!: f64;
  node!: i32;
  /** How many of the top rows it holds, and the place of one. `Lasso.nextInLeaf` leads to the others. */
  count!: i32;
  first!: i32;
}

@unmanaged
export class Lasso {
  private readonly forest: Forest;
  private readonly top: TopRows = new TopRows();
  private readonly residuals: Vec<f64> = vec<f64>(MAX_NEIGHBOURS);
  private readonly scaled: Vec<f64>;
  /** For each node, the kept rows that end there. */
  private readonly sizes: Vec<i32>;
  /** Each tree has `MAX_NEIGHBOURS` places in these two. */
  private readonly candidates: Records<Candidate>;
  private readonly nextInLeaf: Vec<i32>;
  private readonly counts: Vec<i32>;

  constructor(
    private readonly neighbours: Neighbours,
    private readonly intersection: LeafIntersection,
    private readonly eigenvalues: Vec<f64>,
  ) {
    const sample = neighbours.sample;
    const forest = sample.encoder.forest;
    this.forest = forest;
    this.scaled = vec<f64>(forest.leafWidth);
    this.sizes = vec<i32>(forest.nodeCount);
    this.candidates = records<Candidate>(forest.treeCount * MAX_NEIGHBOURS);
    this.nextInLeaf = vec<i32>(forest.treeCount * MAX_NEIGHBOURS);
    this.counts = vec<i32>(forest.treeCount);
    for (let i = 0; i < sample.count; i++) {
      sample.encoder.route(sample.row(i), intersection.wanted);
      for (let tree = 0; tree < forest.treeCount; tree++) this.sizes[intersection.wanted[tree]]++;
    }
  }

  decode(code: Vec<f64>, row: Vec<f64>): void {
    const intersection = this.intersection;
    const treeCount = this.forest.treeCount;
    this.estimateKernel(code);
    const penalty = PENALTY * this.gatherCandidates();
    for (let sweep = 0; sweep < LASSO_SWEEPS; sweep++) {
      for (let tree = 0; tree < treeCount; tree++) this.descend(tree, penalty);
    }
    for (let tree = 0; tree < treeCount; tree++) intersection.wanted[tree] = this.takeLikeliest(tree);
    intersection.formClique();
    for (let tree = 0; tree < treeCount; tree++) {
      let joined = intersection.hasJoined(tree);
      while (!joined && this.counts[tree] > 0) joined = intersection.tryLeaf(tree, this.takeLikeliest(tree));
    }
    intersection.writeRow(row);
  }

  /** k = z Λ Z† by the kept rows' codes Z, with the constant eigenvector put back. The residuals start as B k. */
  private estimateKernel(code: Vec<f64>): void {
    const dimensions = this.forest.leafWidth;
    const rowCount = this.neighbours.sample.count;
    const top = this.top;
    for (let k = 0; k < dimensions; k++)
      this.scaled[k] = this.eigenvalues[k] > 0 ? code[k] / this.eigenvalues[k] : 0;
    top.reset(MAX_NEIGHBOURS);
    for (let i = 0; i < rowCount; i++)
      top.offer(i, -dot(this.scaled, this.neighbours.codes.from(i * dimensions), dimensions));
    for (let i = 0; i < top.count; i++)
      this.residuals[i] = (this.forest.treeCount * max(1 - top.keys[i], 0)) / rowCount;
  }

  /** Gives the mean curvature of the squared error along one of them. */
  private gatherCandidates(): f64 {
    const sample = this.neighbours.sample;
    const leaves = this.intersection.wanted;
    let curvature: f64 = 0;
    let total = 0;
    this.counts.clear(this.forest.treeCount);
    for (let i = 0; i < this.top.count; i++) {
      sample.encoder.route(sample.row(this.top.rows[i]), leaves);
      for (let tree = 0; tree < this.forest.treeCount; tree++) {
        const candidate = this.candidateFor(tree, leaves[tree]);
        this.nextInLeaf[tree * MAX_NEIGHBOURS + i] = candidate.first;
        candidate.first = i;
        if (candidate.count++ === 0) total++;
        curvature += candidate.weight * candidate.weight;
      }
    }
    return curvature / total;
  }

  private candidateFor(tree: i32, node: i32): Candidate {
    const own = this.candidates.from(tree * MAX_NEIGHBOURS);
    for (let c = 0; c < this.counts[tree]; c++) if (own[c].node === node) return own[c];
    const candidate = own[this.counts[tree]++];
    candidate.membership = 0;
    candidate.weight = 1 / f64(this.sizes[node]);
    candidate.node = node;
    candidate.count = 0;
    candidate.first = NONE;
    return candidate;
  }

  /** Minimises over each of a tree's memberships in turn. */
  private descend(tree: i32, penalty: f64): void {
    const own = this.candidates.from(tree * MAX_NEIGHBOURS);
    const nextInLeaf = this.nextInLeaf.from(tree * MAX_NEIGHBOURS);
    const residuals = this.residuals;
    let total: f64 = 0;
    for (let c = 0; c < this.counts[tree]; c++) total += own[c].membership;
    for (let c = 0; c < this.counts[tree]; c++) {
      const candidate = own[c];
      const weight = candidate.weight;
      let sum: f64 = 0;
      for (let i = candidate.first; i !== NONE; i = nextInLeaf[i]) sum += residuals[i];
      const step = (weight * sum - penalty * total) / (weight * weight * candidate.count + penalty);
      const change = min(max(step, -candidate.membership), 1 - candidate.membership);
      if (change === 0) continue;
      candidate.membership += change;
      total += change;
      for (let i = candidate.first; i !== NONE; i = nextInLeaf[i]) residuals[i] -= change * weight;
    }
  }

  /** Removes the candidate with the greatest membership from a tree that has any, and gives its node. */
  private takeLikeliest(tree: i32): i32 {
    const own = this.candidates.from(tree * MAX_NEIGHBOURS);
    const last = own[--this.counts[tree]];
    let best = own[0];
    for (let c = 1; c <= this.counts[tree]; c++) if (own[c].membership > best.membership) best = own[c];
    const node = best.node;
    best.node = last.node;
    best.membership = last.membership;
    return node;
  }
}
