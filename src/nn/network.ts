// A network is declared once. jax-js runs that declaration to train it, and the tensor runtime to answer with it.
//
// As everywhere in jax-js, a function consumes the arrays that it is given, and `.ref` keeps one for another use.
import { type numpy as np, tree } from "@jax-js/jax";
import { elementsOf, type Graph, type Program, type Shape, type Tensor } from "../tensor/program.ts";
import { isFixed, shapeOf, showShape } from "../tensor/shapes.ts";
import { Declaration, Expression, type Learnable } from "./expression.ts";
import { applyOperator } from "./operators.ts";
import type { Parameter } from "./parameter.ts";
import { toDevice } from "./tensors.ts";

/**
 * A length that is a name, such as "batch", is chosen anew at each use.
 *
 * @example
 * const network = declareNetwork({ x: ["batch", 8] }, ({ x }) => ({ y: x.through(dense(32), gelu, dense(1)) }));
 */
export function declareNetwork<Input extends string, Output extends string>(
  shapes: Record<Input, Shape>,
  write: (inputs: Record<Input, Expression>, declaration: Declaration) => Record<Output, Expression>,
): Network<Input, Output> {
  const declaration = new Declaration();
  const { builder, learnable } = declaration;
  const inputs = mapValues(shapes, (shape, name) => new Expression(declaration, builder.input(name, shape)));
  return new Network(builder.finish(write(inputs, declaration)), learnable);
}

export class Network<Input extends string = string, Output extends string = string> {
  /** What there is to learn. `apply` and `export` take a tensor for each, in this order. */
  readonly parameters: readonly Parameter[];
  readonly #graph: Graph;
  readonly #learnable: ReadonlyMap<number, Learnable>;
  /** The program's weights, with 0 for those to be learnt. */
  readonly #constants: Float32Array;
  /** Where each weight node lies among them. */
  readonly #offsets = new Map<number, number>();

  constructor({ graph, weights }: Program, learnable: ReadonlyMap<number, Learnable>) {
    this.parameters = [...learnable.values()];
    this.#graph = graph;
    this.#learnable = learnable;
    this.#constants = weights;
    let at = 0;
    for (const [position, node] of graph.nodes.entries()) {
      if (node.op !== "weight") continue;
      this.#offsets.set(position, at);
      at += elementsOf(node.shape);
    }
  }

  /** The forward pass in jax-js, which can be differentiated by the weights and by the inputs. */
  apply(weights: readonly np.Array[], inputs: Record<Input, np.Array>): Record<Output, np.Array> {
    this.#checkWeights(weights);
    const sizes = this.#sizesOf(inputs);
    const unused = [...weights];
    const values: np.Array[] = [];
    for (const [position, node] of this.#graph.nodes.entries()) {
      const learnable = this.#learnable.get(position);
      if (learnable) {
        const [own] = unused.splice(0, 1);
        values.push(learnable.mask ? own.mul(toDevice(learnable.mask)) : own);
      } else if (node.op === "weight") values.push(this.#constant(position, node.shape));
      else if (node.op === "input") values.push(inputs[node.name as Input]);
      else {
        const args = node.args.map((arg) => values[arg].ref);
        const shapes = args.map(({ shape }) => shape);
        // With a number for every size, every length is a number.
        values.push(applyOperator(node, args, shapeOf(node, shapes, sizes) as number[]));
      }
    }
    const outputs = mapValues(this.#graph.outputs as Record<Output, number>, (node) => values[node].ref);
    tree.dispose(values);
    return outputs;
  }

  /** The program that `loadProgram` runs. Masks are multiplied into their weights, so they cost it nothing. */
  export(learnt: readonly Tensor[]): Program {
    this.#checkWeights(learnt);
    const weights = this.#constants.slice();
    for (const [i, [position, { mask }]] of [...this.#learnable].entries()) {
      const { data } = learnt[i];
      weights.set(
        mask ? data.map((weight, at) => weight * mask.data[at]) : data,
        this.#offsets.get(position),
      );
    }
    return { graph: this.#graph, weights };
  }

  #constant(position: number, shape: readonly number[]): np.Array {
    const from = this.#constants.subarray(this.#offsets.get(position));
    return toDevice({ shape, data: from.subarray(0, elementsOf(shape)) });
  }

  #checkWeights(given: readonly Pick<Tensor, "shape">[]): void {
    const [found, expected] = [given, this.parameters.map(({ precision }) => precision)].map((tensors) =>
      tensors.map(({ shape }) => showShape(shape)).join(" "),
    );
    if (found !== expected) throw new RangeError(`The network has weights of ${expected}, not of ${found}.`);
  }

  #sizesOf(inputs: Record<string, np.Array | undefined>): Map<string, number> {
    const sizes = new Map<string, number>();
    for (const node of this.#graph.nodes) {
      if (node.op !== "input") continue;
      const shape = inputs[node.name]?.shape;
      if (!shape) throw new RangeError(`The network needs the input "${node.name}".`);
      for (const [axis, length] of node.shape.entries())
        if (!isFixed(length) && !sizes.has(length)) sizes.set(length, shape[axis] ?? 1);
      const [found, expected] = [shape, shapeOf(node, [], sizes)].map(showShape);
      if (found !== expected)
        throw new RangeError(`The network needs "${node.name}" of ${expected}, not of ${found}.`);
    }
    return sizes;
  }
}

function mapValues<Key extends string, From, To>(
  record: Record<Key, From>,
  convert: (value: From, key: Key) => To,
): Record<Key, To> {
  const entries = (Object.keys(record) as Key[]).map((key) => [key, convert(record[key], key)]);
  return Object.fromEntries(entries);
}
