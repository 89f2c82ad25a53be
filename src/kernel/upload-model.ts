import type { Kernel } from "./kernel.ts";
import { type FlatForest, type FlatModel, type FlatTerms, familyOf } from "./layout.ts";
import type { Ptr } from "./pointers.ts";

/** Copies a model into a kernel's memory. */
export function uploadModel(kernel: Kernel, model: FlatModel): Ptr<"Model"> {
  const { call } = kernel;
  const { network, hyperplanes, linearLeaves, hashes, combinations } = model;
  const modelPtr = call.createModel(
    uploadForest(kernel, model.forest),
    familyOf(model),
    model.link,
    model.steepness,
    model.precision === "single",
    model.start.length,
    kernel.copyDoubles(model.start),
    model.scale,
    kernel.copyDoubles(model.offset),
  );
  if (model.rowOffset) call.addRowOffset(modelPtr, model.rowOffset.feature, model.rowOffset.isExposure);
  if (network) {
    call.addNetwork(
      modelPtr,
      kernel.copyIntegers(network.numeric),
      network.widths.length,
      kernel.copyIntegers(network.widths),
      kernel.copyIntegers(network.activations),
      kernel.copyDoubles(network.weights),
      kernel.copyDoubles(network.biases),
    );
  }
  if (hyperplanes) {
    call.addHyperplanes(
      modelPtr,
      hyperplanes.thresholds.length,
      uploadTerms(kernel, modelPtr, hyperplanes),
      kernel.copyDoubles(hyperplanes.thresholds),
      kernel.copyIntegers(hyperplanes.missingLeft),
    );
  }
  if (linearLeaves) {
    const termsPtr = uploadTerms(kernel, modelPtr, linearLeaves);
    call.addLinearLeaves(modelPtr, kernel.copyDoubles(linearLeaves.constants), termsPtr);
  }
  if (combinations && hashes) {
    call.addCombinations(
      modelPtr,
      uploadForest(kernel, combinations.forest),
      kernel.copyIntegers(hashes.byCell),
      kernel.copyIntegers(combinations.partStarts),
      kernel.copyIntegers(combinations.partKinds),
      kernel.copyIntegers(combinations.partSubjects),
      kernel.copyIntegers(combinations.keyStarts),
      kernel.copyIntegers(combinations.keys),
      kernel.copyIntegers(combinations.codes),
    );
  }
  return modelPtr;
}

function uploadTerms(kernel: Kernel, modelPtr: Ptr<"Model">, terms: FlatTerms): Ptr<"Terms"> {
  return kernel.call.createTerms(
    modelPtr,
    kernel.copyIntegers(terms.termStarts),
    kernel.copyIntegers(terms.termFeatures),
    kernel.copyIntegers(terms.termLevels),
    kernel.copyDoubles(terms.termWeights),
    kernel.copyDoubles(terms.levels),
  );
}

export function uploadForest(kernel: Kernel, forest: FlatForest): Ptr<"Forest"> {
  const { call } = kernel;
  const { cutCounts, cuts } = forest;
  return call.createForest(
    call.createGrid(cutCounts.length, kernel.copyIntegers(cutCounts), kernel.copyDoubles(cuts)),
    forest.splitFeatures.length,
    kernel.copyIntegers(forest.splitFeatures),
    kernel.copyIntegers(forest.splitKinds),
    kernel.copyIntegers(forest.splitCuts),
    kernel.copyIntegers(forest.sets),
    forest.treeRoots.length,
    kernel.copyIntegers(forest.treeRoots),
    kernel.copyIntegers(forest.treeOutputs),
    forest.nodes.length / 2,
    kernel.copyIntegers(forest.nodes),
    forest.leafWidth,
    kernel.copyDoubles(forest.leafValues),
  );
}
