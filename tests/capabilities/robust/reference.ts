// ElliCE written plainly over a source model, and the small world's classifiers packed with a table.

import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { Link } from "../../../assembly/core/abi.ts";
import { load } from "../../../src/index.ts";
import { encodeBundle, packSteps } from "../../../src/library/bundles.ts";
import { compileModel } from "../../../src/model/compile.ts";
import { assemble } from "../../../src/pack/assemble.ts";
import { RowCodec } from "../../../src/table/row-codec.ts";
import { createSampler } from "../../model/random-model.ts";
import { randomSource } from "../recourse/other-worlds.ts";
import { BINDINGS, drawInstance, drawRequest, FEATURES } from "../recourse/small-world.ts";

export const LOG_LOSS_LINKS = [Link.Logistic, Link.Softmax, Link.OneVersusAll, Link.NormalisedSigmoids];
const ACTIVATIONS = { identity: (x) => x, relu: (x) => Math.max(x, 0), tanh: Math.tanh, sigmoid };

function sigmoid(x) {
  return 1 / (1 + Math.exp(-x));
}
export const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const logit = (p) => Math.log(p / (1 - p));

export function referenceOf({ network, link, steepness, scale, offset }, table, labels) {
  const { terms, layers } = network;
  const last = layers.at(-1);
  const unit = link === Link.Softmax ? 1 : steepness;
  const theta = last.weights.flatMap((row, k) => [
    ...row.map((w) => w * scale),
    last.biases[k] * scale + offset[k],
  ]);
  const scores = [...offset.keys()];

  const inputsOf = (instance) => {
    let values = terms.map(({ input, kind, byCode, missing, fill, offset, scale }) => {
      const { name, categories } = FEATURES[input];
      if (kind === "number") return ((instance[name] ?? fill) - offset) * scale;
      return byCode[categories.indexOf(instance[name])] ?? missing;
    });
    for (const { weights, biases, activation } of layers.slice(0, -1))
      values = weights.map((row, j) => ACTIVATIONS[activation](dot(row, values) + biases[j]));
    return [...values, 1];
  };
  /** The vector whose product with the weights is one logit, less another. */
  const contrast = (inputs, k, j) =>
    scores.flatMap((s) => inputs.map((x) => unit * x * ((s === k) - (s === j))));
  const logitsOf = (inputs, weights = theta) => scores.map((k) => dot(contrast(inputs, k), weights));
  const rows = table.map(inputsOf);

  const loss = (weights = theta) =>
    sum(
      rows.map((inputs, i) => {
        const logits = logitsOf(inputs, weights);
        if (link === Link.Softmax) return Math.log(sum(logits.map(Math.exp))) - logits[labels[i]];
        const isOwn = (k) => labels[i] === (scores.length === 1 ? 1 : k);
        return -sum(logits.map((t, k) => Math.log(sigmoid(isOwn(k) ? t : -t))));
      }),
    ) / rows.length;

  const hessian = Matrix.zeros(theta.length, theta.length);
  for (const inputs of rows) {
    const logits = logitsOf(inputs);
    const p = logits.map((t) =>
      link === Link.Softmax ? Math.exp(t) / sum(logits.map(Math.exp)) : sigmoid(t),
    );
    const weights = p.map((a, k) =>
      p.map((b, j) => (k === j ? a * (1 - a) : link === Link.Softmax ? -a * b : 0)),
    );
    const outer = Matrix.columnVector(inputs).mmul(Matrix.rowVector(inputs));
    hessian.add(new Matrix(weights).kroneckerProduct(outer).mul(unit ** 2 / rows.length));
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(hessian, {
    assumeSymmetric: true,
  });
  const axes = eigenvectorMatrix.transpose().to2DArray();

  /** The target's margin under one model's logits, by class. */
  const marginUnder = (logits, c, least) => {
    const edge = logit(least ?? 0.5);
    if (logits.length === 1) return (c === 1 ? logits[0] : -logits[0]) - edge;
    if (!least) return logits[c] - Math.max(...logits.filter((_, k) => k !== c));
    if (link === Link.OneVersusAll) return logits[c] - edge;
    const parts = logits.map(link === Link.Softmax ? Math.exp : sigmoid);
    return Math.log(parts[c] / sum(parts.filter((_, k) => k !== c))) - edge;
  };

  /** Theorem 1, with a pseudo-inverse, for the best of the target's classes. */
  const margin = (instance, { class: wanted, minProbability }, { epsilon, ridge = 0 }) => {
    const inputs = inputsOf(instance);
    const reach = (k, j) => {
      const v = contrast(inputs, k, j);
      const parts = axes.map((axis, i) => dot(axis, v) ** 2 / Math.max(1e-12, realEigenvalues[i] + ridge));
      return Math.sqrt(2 * epsilon * sum(parts));
    };
    const isAlone = scores.length === 1 || (minProbability && link !== Link.Softmax);
    const margins = [wanted].flat().map((name) => {
      const c = Number(name.at(-1));
      const isOwn = (k) => c === (scores.length === 1 ? 1 : k);
      const worst = logitsOf(inputs).map(
        (t, k) => t + (isAlone ? (isOwn(k) ? -1 : 1) * reach(k) : reach(k, c)),
      );
      return marginUnder(worst, c, minProbability);
    });
    return Math.max(...margins);
  };
  return { theta, hessian, loss, margin, inputsOf, logitsOf, marginUnder };
}

/** With `oneHot`, each level of housing is a column, which with the bias makes the Hessian singular. */
export async function createRobustWorld(
  seed,
  { kind = "linear", precision = "double", oneHot = false } = {},
) {
  const sampler = createSampler(seed);
  const source = {
    format: "Random",
    kind,
    named: true,
    ...randomSource(sampler, kind, LOG_LOSS_LINKS[seed % 4], precision),
  };
  if (oneHot) {
    const { terms, layers } = source.network;
    const column = (level) => ({
      ...terms[4],
      byCode: [0, 1, 2, 3].map((at) => Number(at === level)),
      unlisted: 0,
      missing: Number(level === 0),
    });
    terms.splice(4, 1, ...[0, 1, 2, 3].map(column));
    for (const row of layers[0].weights) row.push(sampler.amount(), sampler.amount(), sampler.amount());
  }
  const classes = Array.from({ length: Math.max(2, source.start.length) }, (_, k) => `class ${k}`);
  const table = Array.from({ length: 150 }, () => drawInstance(sampler));
  const labels = table.map(() => sampler.below(classes.length));
  const codec = new RowCodec(FEATURES);
  const rows = {
    count: table.length,
    read: (row, into) => codec.encode(Object.values(table[row]), into, "row"),
  };
  const model = compileModel(source, FEATURES, BINDINGS);
  const training = { source, bindings: BINDINGS, labelOf: (row) => labels[row] };
  const bundle = await assemble({ features: FEATURES, classes, constraints: {} }, model, rows, training, {
    steps: packSteps,
  });
  const bytes = await encodeBundle(bundle);
  const explainer = await load(bytes);
  const predictions = new Map();
  const predict = (instance) => {
    const key = Object.values(instance).join();
    if (!predictions.has(key)) predictions.set(key, explainer.predict({ instance }));
    return predictions.get(key);
  };
  const draw = () => {
    const request = drawRequest(sampler, classes, predict);
    if (request.target.minProbability) request.target.minProbability = sampler.pick([0.3, 0.55, 0.7]);
    const ridge = kind === "network" ? sampler.pick([0.001, 0.05]) : sampler.pick([0, 0, 0.05]);
    return { ...request, robustness: { epsilon: sampler.pick([0.001, 0.005, 0.03]), ridge } };
  };
  return {
    bundle,
    bytes,
    explainer,
    source,
    table,
    sampler,
    predict,
    draw,
    reference: referenceOf(source, table, labels),
  };
}
