// The leaves that a box reaches, where it lies within one cell of every feature but may straddle hyperplanes.
import { FIRST_PLANE, LEAF } from "../../core/abi";
import { FLOAT64_EPSILON } from "../../core/float";
import { Vec } from "../../core/memory";
import { Model } from "../../model/model";

/**
 * Widens bounds on the scores at a box's centre, which the model has just predicted, by what the other leaves that
 * the box reaches would add. Linear leaves are not followed across a hyperplane: their bounds become infinite.
 */
export function widenByOtherLeaves(
  model: Model,
  centre: Vec<f64>,
  radii: Vec<f64>,
  lows: Vec<f64>,
  highs: Vec<f64>,
): void {
  const forest = model.forest;
  let size: f64 = 0;
  let reachesOthers = false;
  for (let tree = 0; tree < forest.treeCount; tree++) {
    const root = forest.roots[tree];
    const own = forest.leafValues.from(forest.nodes[model.planes.leafOf(tree, centre, model.cells)].next);
    for (let k = 0; k < forest.leafWidth; k++) {
      const score = forest.outputs[tree] + k;
      const rise = extreme(model, root, k, model.scale, centre, radii) - model.scale * own[k];
      const fall = extreme(model, root, k, -model.scale, centre, radii) + model.scale * own[k];
      highs[score] += rise;
      lows[score] -= fall;
      size += rise + fall + abs(model.scale * own[k]);
      reachesOthers = reachesOthers || rise + fall > 0;
    }
  }
  // Other leaves round otherwise.
  for (let k = 0; k < model.scoreCount && reachesOthers; k++) {
    const sums = size + abs(model.starts[k] * model.scale) + abs(model.offsets[k]);
    const blur = 2 * (forest.treeCount + 4) * model.epsilon * sums;
    lows[k] -= blur;
    highs[k] += blur;
  }
}

/** The greatest multiple of one of the values of the leaves below a node that the box reaches. */
function extreme(model: Model, index: i32, k: i32, factor: f64, centre: Vec<f64>, radii: Vec<f64>): f64 {
  const node = model.forest.nodes[index];
  if (node.split === LEAF) return factor * model.forest.leafValues[node.next + k];
  const isLeft = model.planes.goesLeft(node.split, centre, model.cells);
  const near = extreme(model, isLeft ? index + 1 : node.next, k, factor, centre, radii);
  if (node.split >= 0 || !crossesPlane(model, FIRST_PLANE - node.split, centre, radii)) return near;
  if (model.linearLeaves !== null) return Infinity;
  return max(near, extreme(model, isLeft ? node.next : index + 1, k, factor, centre, radii));
}

function crossesPlane(model: Model, plane: i32, centre: Vec<f64>, radii: Vec<f64>): bool {
  const hyperplanes = model.planes;
  const terms = hyperplanes.terms;
  let spread: f64 = 0;
  for (let term = terms.starts[plane]; term < terms.starts[plane + 1]; term++)
    spread += abs(terms.weights[term]) * radii[terms.features[term]];
  const roundings = 2 * (terms.starts[plane + 1] - terms.starts[plane] + 2);
  const error = roundings * FLOAT64_EPSILON * (terms.sizeOf(plane, centre, model.cells) + spread);
  const distance = abs(terms.addTo(0, plane, centre, model.cells) - hyperplanes.thresholds[plane]);
  return spread > 0 && distance <= spread + error;
}
