// What a SourceModel means, written as plainly as src/model/source.ts says it: no cells, no folding, no SIMD.
import { Link } from "../../assembly/core/abi.ts";

const sigmoid = (x) => 1 / (1 + Math.exp(-x));
const sum = (values) => values.reduce((a, b) => a + b, 0);
const normalise = (values) => values.map((value) => value / sum(values));
const ACTIVATIONS = { identity: (x) => x, relu: (x) => Math.max(x, 0), tanh: Math.tanh, sigmoid };

export function scoresOf(model, inputs) {
  const round = model.precision === "single" ? Math.fround : (value) => value;
  const sums = [...model.start];
  for (const { output, root } of model.trees) {
    for (const [k, value] of leafValues(root, inputs).entries())
      sums[output + k] = round(sums[output + k] + round(value));
  }
  const added = model.network ? networkOutputs(model.network, inputs) : sums.map(() => 0);
  return sums.map((own, k) => round(round(round(own + added[k]) * model.scale) + model.offset[k]));
}

/** The value, or each class's probability. */
export function outputsOf({ link, steepness = 1 }, scores) {
  const [score] = scores;
  const sigmoids = scores.map((own) => sigmoid(steepness * own));
  return {
    [Link.Identity]: scores,
    [Link.Exp]: [Math.exp(score)],
    [Link.Sigmoid]: sigmoids,
    [Link.Softplus]: [Math.log1p(Math.exp(score))],
    [Link.SignedSquare]: [score * Math.abs(score)],
    [Link.Logistic]: [1 - sigmoids[0], sigmoids[0]],
    [Link.Softmax]: normalise(scores.map(Math.exp)),
    [Link.OneVersusAll]: sigmoids,
    [Link.NormalisedSigmoids]: normalise(sigmoids),
    [Link.Shares]: scores,
    [Link.BinaryShare]: [1 - score, score],
  }[link];
}

function leafValues(node, inputs) {
  if (node.kind !== "leaf")
    return leafValues(goesLeft(node, tested(node, inputs)) ? node.left : node.right, inputs);
  const { linear, values } = node;
  if (!linear || linear.inputs.some((input) => Number.isNaN(inputs[input]))) return values;
  return [
    linear.inputs.reduce((total, input, i) => total + linear.weights[i] * inputs[input], linear.constant),
  ];
}

/** The sides that some inputs take on their way to a leaf, as a text. */
export function pathOf(node, inputs) {
  if (node.kind === "leaf") return " ";
  return goesLeft(node, tested(node, inputs))
    ? `l${pathOf(node.left, inputs)}`
    : `r${pathOf(node.right, inputs)}`;
}

function tested(node, inputs) {
  if (node.kind !== "hyperplane") return inputs[node.input];
  return sum(node.inputs.map((input, i) => node.weights[i] * inputs[input]));
}

function goesLeft(node, value) {
  if (Number.isNaN(value) || Math.abs(value) <= node.zeroBand) return node.missingLeft;
  return node.kind === "set" ? node.codes.includes(value) : value <= node.atMost;
}

function networkOutputs({ terms, layers }, inputs) {
  let values = terms.map((term) => {
    const value = inputs[term.input];
    if (term.kind === "number") return ((Number.isNaN(value) ? term.fill : value) - term.offset) * term.scale;
    return Number.isNaN(value) ? term.missing : (term.byCode[value] ?? term.unlisted);
  });
  for (const { weights, biases, activation } of layers) {
    values = weights.map((row, j) =>
      ACTIVATIONS[activation](biases[j] + sum(row.map((weight, i) => weight * values[i]))),
    );
  }
  return values;
}
