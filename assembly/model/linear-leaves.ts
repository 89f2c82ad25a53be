// Trees with a linear model in each leaf (Shi, Li and Li 2019). A leaf adds its constant and its terms, in order;
// if one of them reads a missing value, it adds its plain value instead. A leaf's number is that value's place.
import { Vec } from "../core/memory";
import { Forest } from "./forest";
import { Hyperplanes } from "./hyperplanes";
import { Terms } from "./terms";

@unmanaged
export class LinearLeaves {
  constructor(
    private readonly forest: Forest,
    private readonly hyperplanes: Hyperplanes | null,
    readonly constants: Vec<f64>,
    readonly terms: Terms,
  ) {}

  /** Adds the leaves to `sums` tree by tree, rounding each sum to `T`. */
  addLeaves<T>(row: Vec<f64>, cells: Vec<i32>, sums: Vec<f64>): void {
    const forest = this.forest;
    for (let tree = 0; tree < forest.treeCount; tree++) {
      const leaf = this.leafOf(tree, row, cells);
      const value = this.terms.addTo(this.constants[leaf], leaf, row, cells);
      const output = forest.outputs[tree];
      sums[output] = f64(<T>sums[output] + <T>(isNaN(value) ? forest.leafValues[leaf] : value));
    }
  }

  /** Adds the gradient of a weighted sum of the sums, as `Model.gradient` lays it out. */
  addGradient(row: Vec<f64>, cells: Vec<i32>, weights: Vec<f64>, slopes: Vec<f64>, entries: Vec<f64>): void {
    const forest = this.forest;
    const terms = this.terms;
    for (let tree = 0; tree < forest.treeCount; tree++) {
      const leaf = this.leafOf(tree, row, cells);
      if (terms.readsMissing(leaf, row, cells)) continue;
      for (let term = terms.starts[leaf]; term < terms.starts[leaf + 1]; term++) {
        const weight = weights[forest.outputs[tree]] * terms.weights[term];
        const feature = terms.features[term];
        if (terms.readsNumber(term)) {
          slopes[feature] += weight;
          continue;
        }
        for (let cell = forest.grid.starts[feature]; cell < forest.grid.starts[feature + 1]; cell++) {
          const level = terms.level(term, cell);
          if (!isNaN(level)) entries[cell] += weight * level;
        }
      }
    }
  }

  @inline
  private leafOf(tree: i32, row: Vec<f64>, cells: Vec<i32>): i32 {
    const forest = this.forest;
    const hyperplanes = this.hyperplanes;
    if (hyperplanes !== null) return forest.nodes[hyperplanes.leafOf(tree, row, cells)].next;
    return i32((forest.leafFrom(forest.roots[tree], cells).ptr - forest.leafValues.ptr) / sizeof<f64>());
  }
}
