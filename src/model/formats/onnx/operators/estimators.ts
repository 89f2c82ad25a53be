// The operators of ai.onnx.ml that hold a whole model.
import { quote } from "../../../../core/errors.ts";
import { checkLimit } from "../../refusals.ts";
import { beyondReach } from "../errors.ts";
import type { Estimator } from "../estimator.ts";
import type { GraphNode } from "../graph-node.ts";
import type { Scalar } from "../tensor.ts";
import { readEnsemble } from "../trees/ensemble.ts";
import { toEstimator } from "../trees/forest.ts";
import { readListedTrees } from "../trees/listed.ts";
import {
  flatRow,
  mapRow,
  type Operator,
  type Row,
  rowOfScores,
  sigmoid,
  toRow,
  type Value,
} from "../value.ts";
import { softmax } from "./arithmetic.ts";
import { addLayer, areMirrored } from "./dense.ts";

/** `TreeEnsemble` gives these by their place. */
const TRANSFORMS = ["NONE", "SOFTMAX", "LOGISTIC", "SOFTMAX_ZERO", "PROBIT"];
const AGGREGATES = ["AVERAGE", "SUM", "MIN", "MAX"];

export const ESTIMATORS: Record<string, Operator> = {
  LinearRegressor: (node, [value]) =>
    transform(node, addLayer(node, value, ...readLinear(node, node.number("targets", 1)))),
  LinearClassifier: classifyLinearly,
  TreeEnsembleRegressor: (node, [value]) =>
    regress(node, toRow(node, value), (row, count) => readListedTrees(node, row, "target", count)),
  TreeEnsemble: (node, [value]) =>
    regress(node, toRow(node, value), (row, count) => readEnsemble(node, row, count)),
  TreeEnsembleClassifier: (node, [value]) => classifyByTrees(node, toRow(node, value)),
};

function readLinear(node: GraphNode, outputs: number): [weights: number[][], biases: number[]] {
  const all = node.finite("coefficients");
  const width = all.length / outputs;
  if (!Number.isInteger(outputs) || !Number.isInteger(width) || width < 1) {
    throw node.fault(`has ${all.length} coefficients for ${outputs} outputs`);
  }
  const weights = Array.from({ length: outputs }, (_, output) =>
    all.slice(output * width, (output + 1) * width),
  );
  const given = node.numbers("intercepts").length > 0;
  return [weights, given ? node.finite("intercepts", outputs) : weights.map(() => 0)];
}

/** Of two classes, the first usually has the second's score negated, and then the model has one score. */
function classifyLinearly(node: GraphNode, [value]: (Value | undefined)[]): Value[] {
  const classes = readClasses(node);
  const single = classes.length === 2 && node.numbers("intercepts").length === 1;
  const [weights, biases] = readLinear(node, single ? 1 : classes.length);
  const mirrored = areMirrored(weights, biases);
  const first = mirrored ? 1 : 0;
  const estimator = addLayer(node, value, weights.slice(first), biases.slice(first));
  return [
    { kind: "label", classes },
    transform(node, single || mirrored ? bothSides(estimator, 0) : estimator),
  ];
}

function regress(
  node: GraphNode,
  row: Row,
  read: (row: Row, count: number) => ReturnType<typeof readEnsemble>,
): Value {
  const count = node.number("n_targets", 1);
  checkLimit("classes", count);
  if (!Number.isInteger(count) || count < 1) throw node.fault("has no targets");
  const aggregate = choice(node, "aggregate_function", AGGREGATES, "SUM");
  if (aggregate !== "SUM" && aggregate !== "AVERAGE")
    throw beyondReach(`takes the ${quote(aggregate)} of its trees`);
  return transform(node, toEstimator(node, row, read(row, count), count, aggregate === "AVERAGE"));
}

/** Of two classes, the leaves usually speak of the second alone, though under the first one's number. */
function classifyByTrees(node: GraphNode, row: Row): Value[] {
  const classes = readClasses(node);
  const single = classes.length === 2 && new Set(node.numbers("class_ids")).size === 1;
  const count = single ? 1 : classes.length;
  const estimator = toEstimator(node, row, readListedTrees(node, row, "class", count), count, false);
  if (count === 2 && estimator.model.offset.some((base) => base !== 0)) {
    throw beyondReach("has base values for both of two classes, on whose meaning runtimes differ");
  }
  const isShare = estimator.shares && choice(node, "post_transform", TRANSFORMS, "NONE") === "NONE";
  return [
    { kind: "label", classes },
    transform(node, single ? bothSides(estimator, isShare ? 1 : 0) : estimator),
  ];
}

function readClasses(node: GraphNode): Scalar[] {
  const classes = node.scalars("classlabels_strings", "classlabels_int64s", "classlabels_ints");
  checkLimit("classes", classes.length);
  if (classes.length < 2) throw beyondReach("knows fewer than two classes");
  return classes;
}

/** Two classes' scores, which add up to `total`, from the second one's. */
function bothSides(estimator: Estimator, total: number): Row {
  const second = rowOfScores(estimator);
  return flatRow(second.type, [...mapRow(second, (score) => total - score).cells, ...second.cells]);
}

function transform(node: GraphNode, scores: Estimator | Row): Value {
  const name = choice(node, "post_transform", TRANSFORMS, "NONE");
  if (name === "NONE") return scores;
  if (name === "LOGISTIC") return mapRow(toRow(node, scores), sigmoid);
  if (name === "SOFTMAX") return softmax(toRow(node, scores));
  throw beyondReach(`has the post_transform ${quote(name)}`);
}

function choice(node: GraphNode, attribute: string, names: readonly string[], fallback: string): Scalar {
  const [value = fallback] = node.scalars(attribute);
  return typeof value === "number" ? (names[value] ?? value) : value;
}
