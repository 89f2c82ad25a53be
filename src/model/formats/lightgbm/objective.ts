// What an objective means for prediction.
import { Link } from "../../../../assembly/core/abi.ts";
import { list, quote } from "../../../core/errors.ts";
import type { SourceModel } from "../../source.ts";
import { nodesOf } from "../nodes.ts";
import { unsupported } from "../refusals.ts";
import { damaged, type LightgbmFile } from "./file.ts";

const LINKS = new Map([
  ["binary", Link.Logistic],
  ["multiclass", Link.Softmax],
  ["multiclassova", Link.OneVersusAll],
  ["regression", Link.Identity],
  ["regression_l1", Link.Identity],
  ["huber", Link.Identity],
  ["fair", Link.Identity],
  ["quantile", Link.Identity],
  ["mape", Link.Identity],
  ["poisson", Link.Exp],
  ["gamma", Link.Exp],
  ["tweedie", Link.Exp],
  ["cross_entropy", Link.Sigmoid],
  ["cross_entropy_lambda", Link.Softplus],
  ["lambdarank", Link.Identity],
  ["rank_xendcg", Link.Identity],
  // The names before 2.3.
  ["xentropy", Link.Sigmoid],
  ["xentlambda", Link.Softplus],
]);

const OWN_MULTICLASS =
  "The model was trained with an objective of your own. Its class is the one with the highest score, and its probabilities were taken to be their softmax.";

export function readObjective(file: LightgbmFile): Pick<SourceModel, "link" | "steepness" | "caveat"> {
  const [name, ...options] = (file.objective ?? "custom").split(" ");
  // LightGBM predicts the raw score for a custom objective.
  if (name === "custom" && file.treesPerRound > 1) return { link: Link.Softmax, caveat: OWN_MULTICLASS };
  const stated = name === "custom" ? Link.Identity : LINKS.get(name);
  if (stated === undefined) {
    const known = list([...LINKS.keys()]);
    throw unsupported(`LightGBM's objective ${quote(name)} is not supported. Train with one of ${known}.`);
  }
  const multiclass = stated === Link.Softmax || stated === Link.OneVersusAll;
  if (multiclass ? file.treesPerRound < 2 : file.treesPerRound !== 1) {
    throw damaged(`${name} cannot have ${file.treesPerRound} trees in a round`);
  }
  const link = stated === Link.Identity && options.includes("sqrt") ? Link.SignedSquare : stated;
  const ofPredictions = linkOfEarlyForest(file, link);
  if (ofPredictions !== undefined) return { link: ofPredictions };

  const steepness = Number(options.find((option) => option.startsWith("sigmoid:"))?.split(":")[1] ?? 1);
  if (!(steepness > 0 && steepness < Infinity)) throw damaged("its sigmoid is not a positive number");
  return steepness === 1 ? { link } : { link, steepness };
}

/**
 * Up to 2.2.2 a forest's leaves are predictions, and from 2.2.3 they are raw scores, under the same version of
 * the format. Only the leaves tell which: a classifier whose log-odds all lay from 0 to 1 would know one class.
 */
function linkOfEarlyForest({ version, averaged, trees }: LightgbmFile, link: Link): Link | undefined {
  if (version > 2 || !averaged || link === Link.Identity) return undefined;
  const unbounded = link === Link.Exp || link === Link.Softplus || link === Link.SignedSquare;
  for (const node of nodesOf(trees)) {
    if (node.kind !== "leaf" || link === Link.SignedSquare) continue;
    if (node.values[0] < 0 || (node.values[0] > 1 && !unbounded)) return undefined;
  }
  if (link === Link.Logistic) return Link.BinaryShare;
  if (link === Link.Softmax || link === Link.OneVersusAll) return Link.Shares;
  throw unsupported(
    "This random forest is from LightGBM 2, whose releases disagree on what its leaves mean. Train it with LightGBM 3 or later.",
  );
}
