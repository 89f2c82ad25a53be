// Kernels index their arrays unchecked, so nothing reaches them that has not passed here. A checksum catches
// accidents; these checks hold even for a file whose checksum was made to fit.
import { FIRST_CLASS_LINK, LEAF, Link } from "../../assembly/core/abi.ts";
import { checkAutoencoder } from "../capabilities/autoencoder/part.ts";
import { checkOutcomeFit } from "../capabilities/outcome/part.ts";
import { checkCurvature } from "../capabilities/robust/part.ts";
import { checkTreeFit } from "../capabilities/tree/part.ts";
import { checkDistribution } from "../capabilities/uncertainty/distribution-part.ts";
import { checkPosterior } from "../capabilities/uncertainty/refits-part.ts";
import { ElsewiseError } from "../core/errors.ts";
import {
  classCount,
  type FlatForest,
  type FlatModel,
  type FlatRegions,
  hasRegions,
  regionOffsets,
  regionWidth,
  unorderedFeatures,
} from "../kernel/layout.ts";
import { checkConstraints } from "../table/constraints.ts";
import { checkLinks } from "../table/links.ts";
import { RowCodec } from "../table/row-codec.ts";
import type { Bundle } from "./bundle.ts";
import { checkForest } from "./check-forest.ts";
import { checkFurtherParts } from "./check-parts.ts";
import { damaged, ensure } from "./container.ts";
import { checkRows } from "./rows-part.ts";

export function checkBundle(bundle: Bundle): void {
  const { features, classes, model, regions } = bundle;
  ensure(features.length > 0, "it has no features");
  ensure(new Set(features.map(({ name }) => name)).size === features.length, "two features share a name");
  checkRules(bundle);
  if (bundle.rows) checkRows(bundle.rows, features);
  if (bundle.outcome) checkOutcomeFit(bundle.outcome);
  if (bundle.tree) checkTreeFit(bundle.tree, features, classes);
  if (model) {
    checkScores(model, classes);
    checkForest(model.forest, features, model.start.length, model.hyperplanes?.thresholds.length);
    checkFurtherParts(model, features);
  }
  if (bundle.posterior) checkPosterior(bundle.posterior, features, model);
  if (bundle.distribution) checkDistribution(bundle.distribution);
  if (bundle.curvature) checkCurvature(bundle.curvature, model);
  if (bundle.autoencoder) checkAutoencoder(bundle.autoencoder);
  if (regions) {
    ensure(model !== undefined && hasRegions(model), "it has regions but no trees that make any");
    checkRegions(regions, model);
  }
}

function checkRules({ features, constraints, links = [] }: Bundle): void {
  try {
    const codec = new RowCodec(features);
    checkConstraints(constraints, codec);
    checkLinks(links, codec);
  } catch (error) {
    throw error instanceof ElsewiseError ? damaged(`its rule at "${error.field}" fits no feature`) : error;
  }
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

function checkRegions({ count, words, classes, outputs }: FlatRegions, model: FlatModel): void {
  const sized =
    words.length === count * regionWidth(model) && classes.length === count && outputs.length === count;
  ensure(sized, "its regions have the wrong size");
  const classLimit = classCount(model) || 1;
  ensure(
    classes.every((top) => top >= 0 && top < classLimit),
    "a region has a class that the model lacks",
  );
  if (model.hyperplanes) checkPolytopes(words, model.forest);
  else checkBoxes(words, model.forest);
}

function checkPolytopes(words: Int32Array, { treeRoots, nodes }: FlatForest): void {
  const isLeaf = (node: number, at: number): boolean => {
    const tree = at % treeRoots.length;
    return nodes[2 * node] === LEAF && node >= treeRoots[tree] && node < (treeRoots[tree + 1] ?? Infinity);
  };
  ensure(words.every(isLeaf), "a region lies in no leaf of one of its trees");
}

function checkBoxes(words: Int32Array, forest: FlatForest): void {
  const { cutCounts } = forest;
  const offsets = regionOffsets(forest);
  const width = offsets[cutCounts.length];
  const ordered = unorderedFeatures(forest).flatMap((unordered, f) => (unordered ? [] : [f]));
  for (let region = 0; region < words.length; region += width) {
    for (const f of ordered) {
      const at = region + offsets[f];
      const inside = words[at] >>> 0 <= cutCounts[f] + 1 && words[at + 1] >>> 1 <= cutCounts[f];
      ensure(inside, "a region lies outside its feature's cells");
    }
  }
}
