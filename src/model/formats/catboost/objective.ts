// What a CatBoost model's scores mean: its loss's link, and its classes.

import { Link } from "../../../../assembly/core/abi.ts";
import { quote } from "../../../core/errors.ts";
import type { SourceModel } from "../../source.ts";
import { checkLimit, unsupported } from "../refusals.ts";
import { damaged, type Info } from "./file.ts";

const LINKS = new Map([
  ["Poisson", Link.Exp],
  ["Tweedie", Link.Exp],
  ["Logloss", Link.Logistic],
  ["CrossEntropy", Link.Logistic],
  ["Focal", Link.Logistic],
  ["MultiClass", Link.Softmax],
  ["MultiClassOneVsAll", Link.OneVersusAll],
]);

const OWN_LOSS = "PythonUserDefinedPerObject";

/** Regressions and rankings whose prediction is the score itself. */
const PLAIN_LOSSES = new Set([
  ...[
    "RMSE",
    "RMSPE",
    "RMSEWithUncertainty",
    "MAE",
    "MAPE",
    "Quantile",
    "Expectile",
    "Huber",
    "Lq",
    "LogCosh",
    "LogLinQuantile",
    "Cox",
    "SurvivalAft",
  ],
  ...[
    "PairLogit",
    "PairLogitPairwise",
    "YetiRank",
    "YetiRankPairwise",
    "LambdaMart",
    "StochasticFilter",
    "StochasticRank",
  ],
  ...["QueryRMSE", "QuerySoftMax", "QueryCrossEntropy", "GroupQuantile", "Combination", OWN_LOSS],
]);

const CAVEATS = new Map([
  ["RMSEWithUncertainty", "The model predicts a mean and a variance. The bundle holds the mean."],
  [OWN_LOSS, "The model was trained with a loss of your own, so the bundle gives its raw score as a value."],
]);

interface Objective extends Pick<SourceModel, "link" | "classes" | "caveat"> {
  /** How many of a leaf's values make the prediction. They come first. */
  scores: number;
}

export function readObjective(info: Info, width: number): Objective {
  checkLimit("classes", width);
  const loss = info.params?.loss_function?.type ?? /"type":\s*"(\w+)"/.exec(info.loss_function ?? "")?.[1];
  const link = readLink(loss);
  const scores = loss === "RMSEWithUncertainty" ? 1 : width;
  if ((link === Link.Softmax || link === Link.OneVersusAll) !== scores > 1) {
    throw damaged(`its loss is ${loss}, but its leaves have ${scores} values`);
  }
  checkThreshold(info);
  const classes =
    link === Link.Identity || link === Link.Exp ? undefined : readClasses(info, Math.max(scores, 2));
  return { link, scores, caveat: CAVEATS.get(loss ?? ""), ...(classes && { classes }) };
}

function readLink(loss: string | undefined): Link {
  const link = PLAIN_LOSSES.has(loss ?? "") ? Link.Identity : LINKS.get(loss ?? "");
  if (link !== undefined) return link;
  const found =
    loss === undefined
      ? "The CatBoost model does not name its loss"
      : `CatBoost's loss ${quote(loss)} is not supported`;
  throw unsupported(
    `${found}. Train a model for each target or quantile, with a loss such as Logloss, MultiClass or RMSE.`,
  );
}

function checkThreshold({ binclass_probability_threshold: threshold = "0.5" }: Info): void {
  if (Number(threshold) === 0.5) return;
  throw unsupported(
    `The CatBoost model decides at a probability of ${quote(threshold)}, and a bundle gives the most probable class. ` +
      "Save it after model.set_probability_threshold(0.5), and ask for recourse with minProbability.",
  );
}

/** A class that was declared but had no rows has no score, and is left out. */
function readClasses(info: Info, count: number): string[] | undefined {
  const { class_names: names = [], class_to_label: labels = [] } =
    info.class_params ?? info.multiclass_params ?? {};
  if (names.length === 0 && labels.every((label, place) => label === place)) return undefined;
  const classes = labels.map((label) => (names.length > 0 ? names[label] : label));
  const spelt = classes.flatMap((name) =>
    name === true ? "True" : name === false ? "False" : (name?.toString() ?? []),
  );
  if (labels.length === count && new Set(spelt).size === count) return spelt;
  throw damaged(`it has scores for ${count} classes, but not as many names`);
}
