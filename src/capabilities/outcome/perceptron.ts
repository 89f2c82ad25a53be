import type { Kernel } from "../../kernel/kernel.ts";
import type { Ptr } from "../../kernel/pointers.ts";

/** A fitted network's hidden layers: `depth` of them, each of `width` units. With none, it is linear. */
export interface Size {
  depth: number;
  /** An even number. */
  width: number;
}

/** All that is needed to read a network's weights, which assembly/outcome/perceptron.ts lays out. */
export interface Shape extends Size {
  inputs: number;
  /** How many sets of outputs there are, of which a row reads one. */
  heads: number;
  outputs: number;
}

/** How many numbers each layer reads, and last how many a head does. */
export function fanIns({ inputs, depth, width }: Shape): number[] {
  const layers = Array.from({ length: depth }, (_, layer) => (layer === 0 ? inputs : width));
  return [...layers, inputs + (depth > 0 ? width : 0)];
}

export function weightCount(shape: Shape): number {
  const { depth, width, heads, outputs } = shape;
  return fanIns(shape).reduce(
    (sum, fanIn, at) => sum + (fanIn + 1) * (at < depth ? width : heads * outputs),
    0,
  );
}

/** Copies the network at the start of `weights` into a kernel. */
export function uploadPerceptron(kernel: Kernel, shape: Shape, weights: Float64Array): Ptr<"Perceptron"> {
  const weightsPtr = kernel.copyDoubles(weights.subarray(0, weightCount(shape)));
  return kernel.call.createPerceptron(shape.inputs, shape.depth, shape.width, shape.outputs, weightsPtr);
}
