// What an objective means for prediction: how many scores there are, where they start, and their link.
import { Link } from "../../../../assembly/core/abi.ts";
import { list, quote } from "../../../core/errors.ts";
import { checkLimit, unsupported } from "../refusals.ts";
import { damaged, isBefore, type Learner, type Version } from "./file.ts";

const { fround } = Math;

const LINKS = new Map([
  ["binary:logistic", Link.Logistic],
  ["binary:hinge", Link.Logistic],
  ["multi:softprob", Link.Softmax],
  ["multi:softmax", Link.Softmax],
  ["reg:squarederror", Link.Identity],
  ["reg:absoluteerror", Link.Identity],
  ["reg:quantileerror", Link.Identity],
  ["reg:expectileerror", Link.Identity],
  ["reg:pseudohubererror", Link.Identity],
  ["reg:squaredlogerror", Link.Identity],
  ["reg:logistic", Link.Sigmoid],
  ["count:poisson", Link.Exp],
  ["reg:gamma", Link.Exp],
  ["reg:tweedie", Link.Exp],
  ["survival:cox", Link.Exp],
  ["survival:aft", Link.Exp],
  ["binary:logitraw", Link.Identity],
  ["rank:pairwise", Link.Identity],
  ["rank:ndcg", Link.Identity],
  ["rank:map", Link.Identity],
  ["reg:linear", Link.Identity],
]);

/** A hinge's probability is 0 or 1, by the sign of its score. To float32, a sigmoid this steep is that step. */
const HINGE = { steepness: 2 ** 100 };

export interface Objective {
  link: Link;
  steepness?: number;
  /** Each score before any tree, in float32. */
  intercepts: number[];
}

export function readObjective(learner: Learner, version: Version): Objective {
  const { name } = learner.objective;
  const link = LINKS.get(name);
  if (link === undefined) {
    const known = list([...LINKS.keys()]);
    throw unsupported(`XGBoost's objective ${quote(name)} is not supported. Train with one of ${known}.`);
  }
  const { base_score: text } = learner.learner_model_param;
  const isHinge = name === "binary:hinge";
  const isEarlyLogit = name === "binary:logitraw" && isBefore(version, 1, 3);
  const baseLink = isHinge ? Link.Identity : isEarlyLogit ? Link.Logistic : link;
  const intercepts = baseScores(text, countScores(learner, link)).map((base) => toMargin(base, baseLink));
  if (!intercepts.every(Number.isFinite)) throw damaged(`${name} cannot have the base_score ${quote(text)}`);
  return { link, intercepts, ...(isHinge && HINGE) };
}

function countScores({ learner_model_param: parameters, objective }: Learner, link: Link): number {
  const { num_class: classes, num_target: targets } = parameters;
  const outputs = link === Link.Softmax ? targets : Math.max(classes, targets);
  if (outputs > 1) {
    throw unsupported(
      `This XGBoost model makes ${outputs} separate predictions with ${quote(objective.name)}, and only one can be explained. Train a model for each.`,
    );
  }
  if (link !== Link.Softmax) return 1;
  if (classes < 2) throw damaged(`${objective.name} needs two classes or more, but num_class is ${classes}`);
  checkLimit("classes", classes);
  return classes;
}

/** The text is one number for all scores, as in "5E-1", or since 3.1 a list, as in "[4.6E-1,5.4E-1]". */
function baseScores(text: string, count: number): number[] {
  const entries = text.replace(/^\[|\]$/g, "").split(",");
  const scores = entries.map((entry) => (entry.trim() === "" ? Number.NaN : fround(Number(entry))));
  if (scores.length === 1) return new Array<number>(count).fill(scores[0]);
  if (scores.length === count) return scores;
  throw damaged(`base_score has ${scores.length} numbers where the model has ${count} scores`);
}

/** The file holds the base score as a prediction. XGBoost inverts the link in float32, step by step. */
function toMargin(base: number, link: Link): number {
  switch (link) {
    case Link.Logistic:
    case Link.Sigmoid:
      return -fround(Math.log(fround(fround(1 / base) - 1)));
    case Link.Exp:
      return fround(Math.log(base));
    default:
      return base;
  }
}
