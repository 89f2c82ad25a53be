// The checks of a model. Those of what a plain forest lacks count on the forest's having passed its own.

import { Activation, FIRST_CLASS_LINK, Link, NO_LEVELS, PartKind } from "../../assembly/core/abi.ts";
import {
  cellCount,
  cellStarts,
  classCount,
  type FlatCombinations,
  type FlatForest,
  type FlatHashes,
  type FlatHyperplanes,
  type FlatLinearLeaves,
  type FlatModel,
  type FlatNetwork,
  type FlatTerms,
  treesOf,
  unorderedFeatures,
} from "../kernel/layout.ts";
import { isCover } from "../model/compile-covers.ts";
import type { Feature } from "../table/feature.ts";
import { checkForest } from "./check-forest.ts";
import { ensure } from "./container.ts";
import { checkLimits } from "./limits.ts";
import type { Schema } from "./schema.ts";

/** What a combination is to the forest that tests it. */
const COMBINATION: Feature = { name: "", type: "category", categories: [], open: true };

export function checkModel(model: FlatModel, { features, classes }: Schema): void {
  checkScores(model, classes);
  checkForest(model.forest, features, model.start.length, model.hyperplanes?.thresholds.length);
  checkFurtherParts(model, features);
  checkLimits(model, "bundle");
}

function checkScores(model: FlatModel, classes: readonly string[] = []): void {
  const { link, start, offset } = model;
  const oneScore = link < FIRST_CLASS_LINK || link === Link.Logistic || link === Link.BinaryShare;
  ensure(
    (start.length === 1) === oneScore && offset.length === start.length,
    "its scores do not fit its link",
  );
  ensure(classes.length === classCount(model), "its classes do not fit its model");
  ensure(new Set(classes).size === classes.length, "two classes share a name");
}

function checkFurtherParts(model: FlatModel, features: readonly Feature[]): void {
  const { forest, network, hyperplanes, linearLeaves, hashes, combinations } = model;
  if (network) checkNetwork(network, model, features);
  if (hyperplanes) checkHyperplanes(hyperplanes, model, features);
  if (linearLeaves) checkLinearLeaves(linearLeaves, forest);
  if (hashes) checkHashes(hashes, forest, features);
  if (combinations) checkCombinations(combinations, model, features);
  if (model.rowOffset) {
    const isNumber = (features[model.rowOffset.feature]?.type ?? "category") !== "category";
    ensure(
      isNumber && model.start.length === 1 && !network && !hyperplanes,
      "its offset does not fit its model",
    );
  }
  if (model.covers) checkCovers(model.covers, treesOf(model));
}

function checkCovers(covers: Float64Array, { leafWidth, leafValues }: FlatForest): void {
  const fits = covers.length * leafWidth === leafValues.length;
  ensure(fits && covers.every(isCover), "its covers do not fit its leaves");
}

function checkNetwork(network: FlatNetwork, model: FlatModel, features: readonly Feature[]): void {
  const { numeric, required, widths, activations, weights, biases } = network;
  const typed = features.every(({ type }, f) => numeric[f] === Number(type !== "category"));
  ensure(
    typed && numeric.length === features.length && required.every((f) => f in features),
    "its network does not fit its features",
  );
  ensure(widths.at(-1) === model.start.length, "its network does not fit its scores");
  ensure(
    activations.length === widths.length && activations.every((activation) => activation in Activation),
    "a layer has no activation",
  );
  let inputs = cellStarts(model.forest)[features.length];
  let [weightCount, biasCount] = [0, 0];
  for (const width of widths) {
    ensure(width > 0, "a layer is empty");
    weightCount += inputs * width;
    biasCount += width;
    inputs = width;
  }
  ensure(weights.length === weightCount && biases.length === biasCount, "its layers have the wrong size");
  ensure(weights.every(Number.isFinite) && biases.every(Number.isFinite), "a weight is not a number");
}

function checkLinearLeaves(leaves: FlatLinearLeaves, forest: FlatForest): void {
  const { constants } = leaves;
  const { leafWidth, leafValues } = forest;
  ensure(leafWidth === 1 && constants.length === leafValues.length, "its linear leaves do not fit its trees");
  checkTerms(leaves, constants, forest, "linear leaves");
}

function checkHyperplanes(planes: FlatHyperplanes, model: FlatModel, features: readonly Feature[]): void {
  const { forest, network, linearLeaves, combinations } = model;
  const isCategory = (f: number): boolean => features[f]?.type === "category";
  const cutsNumbers = unorderedFeatures(forest).every((unordered, f) => !unordered || isCategory(f));
  ensure(
    forest.treeRoots.length > 0 && cutsNumbers && !network && !combinations,
    "its hyperplanes do not fit its model",
  );
  ensure(planes.missingLeft.length === planes.thresholds.length, "its hyperplanes have the wrong size");
  checkTerms(planes, planes.thresholds, forest, "hyperplanes");
  for (const { termFeatures, termLevels, levels } of linearLeaves ? [planes, linearLeaves] : [planes]) {
    const typed = termFeatures.every((f, term) => (termLevels[term] !== NO_LEVELS) === isCategory(f));
    ensure(typed && levels.every(Number.isFinite), "its oblique trees do not fit its features");
  }
}

/** There is a sum for each of `constants`. */
function checkTerms(
  terms: FlatTerms,
  constants: Float64Array,
  { cutCounts }: FlatForest,
  owners: string,
): void {
  const { termStarts, termFeatures, termLevels, termWeights, levels } = terms;
  ensure(
    areStarts(termStarts, constants.length, termFeatures.length) &&
      termLevels.length === termFeatures.length &&
      termWeights.length === termFeatures.length,
    `its ${owners} have the wrong size`,
  );
  ensure(constants.every(Number.isFinite) && termWeights.every(Number.isFinite), "a weight is not a number");
  termFeatures.forEach((f, term) => {
    const first = termLevels[term];
    const hasLevels = first >= 0 && first + cellCount(cutCounts[f]) <= levels.length;
    ensure(f in cutCounts && (first === NO_LEVELS || hasLevels), `one of its ${owners} reads no feature`);
  });
}

function checkHashes(hashes: FlatHashes, forest: FlatForest, features: readonly Feature[]): void {
  const fits = hashes.byCell.length === cellStarts(forest)[features.length];
  const distinct = new Set(hashes.features).size === hashes.features.length;
  ensure(
    fits && distinct && hashes.features.every((f) => features[f]?.type === "category"),
    "its hashes do not fit its features",
  );
}

function checkCombinations(
  combinations: FlatCombinations,
  model: FlatModel,
  features: readonly Feature[],
): void {
  const { forest, partStarts, partKinds, partSubjects, keyStarts, keys, codes } = combinations;
  const count = partStarts.length - 1;
  ensure(
    areStarts(partStarts, count, partKinds.length) &&
      partSubjects.length === partKinds.length &&
      areStarts(keyStarts, count, codes.length) &&
      keys.length === 2 * codes.length,
    "its combinations have the wrong size",
  );
  checkForest(forest, features.concat(new Array(count).fill(COMBINATION)), model.start.length);
  const sharesCells = model.forest.cutCounts.every((cuts, f) => cuts === forest.cutCounts[f]);
  ensure(sharesCells && model.hashes !== undefined, "its combinations do not fit its model");
  const hashed = new Set(model.hashes.features);
  partKinds.forEach((kind, part) => {
    const subject = partSubjects[part];
    const exists =
      kind === PartKind.Hash ? hashed.has(subject) : forest.splitFeatures[subject] < features.length;
    ensure(kind in PartKind && exists, "a combination is made of no feature");
  });
  for (let place = 0; place < count; place++) {
    const levels = forest.cutCounts[features.length + place];
    const own = codes.subarray(keyStarts[place], keyStarts[place + 1]);
    ensure(
      own.every((code) => code >= 0 && code < levels),
      "a key has no code",
    );
  }
}

/** Whether `starts` parts `total` items into `count` runs. */
function areStarts(starts: Int32Array, count: number, total: number): boolean {
  const ascending = starts.every((start, i) => (i === 0 ? start === 0 : start >= starts[i - 1]));
  return ascending && starts.length === count + 1 && starts[count] === total;
}
