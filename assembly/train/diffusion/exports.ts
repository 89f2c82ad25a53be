// Multiplies vectors by a forest's kernel (Vu et al. 2025, eq. 1) without forming it. Each tree replaces a row's entry
// by the mean over its leaf, and the kernel is the mean of the trees. So a product takes rows × trees steps a vector.
import { Vec } from "../../core/memory";
import { addScaled } from "../../core/vectors";

/**
 * `vectors` and `products` have `width` numbers for each row. `leaves` has each row's leaf, tree after tree, and
 * `weights` is one over each leaf's size times the number of trees. `sums` is left with each leaf's sum of the vectors.
 */
export function diffuse(
  rowCount: i32,
  treeCount: i32,
  leafCount: i32,
  width: i32,
  leaves: Vec<i32>,
  weights: Vec<f64>,
  vectors: Vec<f64>,
  sums: Vec<f64>,
  products: Vec<f64>,
): void {
  sums.clear(leafCount * width);
  products.clear(rowCount * width);
  for (let tree = 0; tree < treeCount; tree++) {
    const own = leaves.from(tree * rowCount);
    for (let row = 0; row < rowCount; row++)
      addScaled(sums.from(own[row] * width), vectors.from(row * width), 1, width);
    for (let row = 0; row < rowCount; row++)
      addScaled(products.from(row * width), sums.from(own[row] * width), weights[own[row]], width);
  }
}
