// Finds the link by what the graph's outputs make of the estimator's probes.
import { Link } from "../../../../assembly/core/abi.ts";
import type { Cell } from "./cell.ts";
import { beyondReach } from "./errors.ts";
import { type Estimator, PROBE_COUNT, probe } from "./estimator.ts";
import { areMirrored } from "./operators/dense.ts";
import { sigmoid } from "./value.ts";

/** Well above float32's rounding, and well below the gap between any two links. */
const TOLERANCE = 1e-5;

export interface Candidate {
  link: Link;
  steepness?: number;
  /** The graph gives only raw scores, as an SVM's does. The link keeps their order, so it gives the right class. */
  uncalibrated?: boolean;
  outputs(scores: number[]): number[];
}

const VALUE: Candidate[] = [
  { link: Link.Identity, outputs: ([score]) => [score] },
  { link: Link.Exp, outputs: ([score]) => [Math.exp(score)] },
  { link: Link.Sigmoid, outputs: ([score]) => [sigmoid(score)] },
];

const TWO_CLASSES: Candidate[] = [
  { link: Link.Logistic, outputs: ([score]) => [sigmoid(-score), sigmoid(score)] },
  // A softmax of the score and its negation.
  { link: Link.Logistic, steepness: 2, outputs: ([score]) => [sigmoid(-2 * score), sigmoid(2 * score)] },
  { link: Link.BinaryShare, outputs: ([score]) => [1 - score, score] },
];

const MARGIN: Candidate[] = [
  { link: Link.Logistic, uncalibrated: true, outputs: ([score]) => [-score, score] },
  { link: Link.Logistic, uncalibrated: true, outputs: ([score]) => [score] },
];

const CLASSES: Candidate[] = [
  { link: Link.Softmax, outputs: (scores) => normalise(scores.map(Math.exp)) },
  { link: Link.NormalisedSigmoids, outputs: (scores) => normalise(scores.map(sigmoid)) },
];

/** `labelled` is whether the graph also names a class. If not, several plain outputs are separate predictions. */
export function findLink(estimator: Estimator, cells: readonly Cell[], labelled: boolean): Candidate {
  const trials = Array.from({ length: PROBE_COUNT }, (_, number) => ({
    scores: probe(estimator, number),
    found: cells.map(({ at }) => Number(at(number))),
  }));
  const match = candidates(estimator, labelled).find(({ outputs }) =>
    trials.every(({ scores, found }) => areNear(found, outputs(scores))),
  );
  if (match) return match;
  const separate = !labelled && cells.length > 1;
  throw beyondReach(
    separate ? `makes ${cells.length} separate predictions` : "transforms its scores in an unknown way",
  );
}

/**
 * Two linear scores `-s` and `s` are one score in disguise, under a softmax or normalised sigmoids. As one, the
 * model has a link under which a least probability can be proved.
 */
export function foldMirror(
  model: Estimator["model"],
  found: Candidate,
): [Estimator["model"], Omit<Candidate, "outputs">] {
  const { network, offset } = model;
  const last = network?.layers.at(-1);
  const folds = found.link === Link.NormalisedSigmoids || found.link === Link.Softmax;
  if (!folds || !network || last?.activation !== "identity" || !areMirrored(last.weights, last.biases)) {
    return [model, found];
  }
  const layers = network.layers.with(-1, { ...last, weights: [last.weights[1]], biases: [last.biases[1]] });
  const steepness = found.link === Link.Softmax && !found.uncalibrated ? 2 : undefined;
  return [
    { ...model, offset: offset.slice(1), network: { ...network, layers } },
    { ...found, link: Link.Logistic, steepness },
  ];
}

function candidates({ model, shares }: Estimator, labelled: boolean): Candidate[] {
  if (model.offset.length === 1) return [...TWO_CLASSES, ...(labelled ? MARGIN : VALUE)];
  if (!labelled) return CLASSES;
  return [
    ...CLASSES,
    { link: Link.OneVersusAll, outputs: (scores) => scores.map(sigmoid) },
    { link: shares ? Link.Shares : Link.Softmax, uncalibrated: !shares, outputs: (scores) => scores },
  ];
}

function normalise(parts: number[]): number[] {
  const whole = parts.reduce((sum, part) => sum + part);
  return parts.map((part) => part / whole);
}

function areNear(found: readonly number[], wanted: readonly number[]): boolean {
  const isNear = (value: number, at: number): boolean =>
    Math.abs(found[at] - value) <= TOLERANCE * (1 + Math.abs(value));
  return found.length === wanted.length && wanted.every(isNear);
}
