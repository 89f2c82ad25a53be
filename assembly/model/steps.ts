// The work of one prediction, in the steps that searches are budgeted in. A step takes about a nanosecond.
import { Forest } from "./forest";
import { Model } from "./model";

export function stepsToPredict(model: Model): f64 {
  const network = model.network;
  const combinations = model.combinations;
  let steps = 40 * f64(model.scoreCount) + 10 * f64(model.forest.grid.featureCount);
  steps += stepsToWalk(model.forest) * (model.linearLeaves === null ? 1 : 2);
  const hyperplanes = model.hyperplanes;
  if (hyperplanes !== null) steps += (stepsToWalk(model.forest) * hyperplanes.meanTerms) / 2;
  if (combinations !== null)
    steps += stepsToWalk(combinations.forest) + 20 * f64(combinations.forest.grid.featureCount);
  if (network === null) return steps;
  for (let l = 0; l < network.layerCount; l++) steps += 10 * network.layers[l].width;
  return steps + network.work / 2;
}

function stepsToWalk(forest: Forest): f64 {
  if (forest.treeCount === 0) return 0;
  return forest.treeCount * (forest.leafWidth + 4 * Math.log2(1 + f64(forest.nodeCount) / forest.treeCount));
}
