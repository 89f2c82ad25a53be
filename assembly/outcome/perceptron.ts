// A fitted network, as src/nn/network.ts trains it: dense layers, then one of several linear heads. A head
// reads the inputs as well as the last layer, so with no layers the network is a linear model for each head.
//
// The weights lie layer after layer and then head after head, each as a row of biases and a row for each input.
import { Vec, vec } from "../core/memory";

@unmanaged
export class Perceptron {
  inputCount: i32;
  depth: i32;
  width: i32;
  outputCount: i32;
  weights: Vec<f64>;
  heads: Vec<f64>;
  /** What the heads read: the inputs, then the last layer. */
  features: Vec<f64>;
  featureCount: i32;
  sums: Vec<f64>;
  outputs: Vec<f64>;

  constructor(inputCount: i32, depth: i32, width: i32, outputCount: i32, weights: Vec<f64>) {
    this.inputCount = inputCount;
    this.depth = depth;
    this.width = width;
    this.outputCount = outputCount;
    this.weights = weights;
    this.heads = depth > 0 ? weights.from((inputCount + 1 + (depth - 1) * (width + 1)) * width) : weights;
    const featureCount = inputCount + (depth > 0 ? width : 0);
    this.featureCount = featureCount;
    this.features = vec<f64>(featureCount);
    this.sums = vec<f64>(width);
    this.outputs = vec<f64>(outputCount);
  }

  /** Runs the layers, which all heads share. */
  feed(inputs: Vec<f64>): void {
    const width = this.width;
    const units = this.features.from(this.inputCount);
    this.features.copy(inputs, this.inputCount);
    let weights = this.weights;
    for (let layer = 0; layer < this.depth; layer++) {
      const count = layer === 0 ? this.inputCount : width;
      dense(this.sums, width, layer === 0 ? inputs : units, count, weights);
      activate(units, this.sums, width);
      weights = weights.from((count + 1) * width);
    }
  }

  /** One head's outputs for the inputs last fed. */
  read(head: i32): Vec<f64> {
    const weights = this.heads.from(head * (this.featureCount + 1) * this.outputCount);
    dense(this.outputs, this.outputCount, this.features, this.featureCount, weights);
    return this.outputs;
  }
}

/** `sums = biases + inputs · rows`. Eight sums at a time stay in registers while the inputs go by. */
function dense(sums: Vec<f64>, width: i32, inputs: Vec<f64>, count: i32, weights: Vec<f64>): void {
  const stride = usize(width) * sizeof<f64>();
  let at = 0;
  for (; at + 8 <= width; at += 8) {
    let rowPtr = weights.from(at).ptr;
    let a = v128.load(rowPtr);
    let b = v128.load(rowPtr, 16);
    let c = v128.load(rowPtr, 32);
    let d = v128.load(rowPtr, 48);
    for (let i = 0; i < count; i++) {
      rowPtr += stride;
      const input = v128.load64_splat(inputs.from(i).ptr);
      a = f64x2.add(a, f64x2.mul(input, v128.load(rowPtr)));
      b = f64x2.add(b, f64x2.mul(input, v128.load(rowPtr, 16)));
      c = f64x2.add(c, f64x2.mul(input, v128.load(rowPtr, 32)));
      d = f64x2.add(d, f64x2.mul(input, v128.load(rowPtr, 48)));
    }
    const sumsPtr = sums.from(at).ptr;
    v128.store(sumsPtr, a);
    v128.store(sumsPtr, b, 16);
    v128.store(sumsPtr, c, 32);
    v128.store(sumsPtr, d, 48);
  }
  for (; at < width; at++) {
    let sum = weights[at];
    for (let i = 0; i < count; i++) sum += inputs[i] * weights[(i + 1) * width + at];
    sums[at] = sum;
  }
}

/** x (1 + x / √(1 + x²)) / 2: the shape of a SiLU, from operations that SIMD has. `width` is even. */
function activate(units: Vec<f64>, sums: Vec<f64>, width: i32): void {
  const one = f64x2.splat(1);
  for (let at = 0; at < width; at += 2) {
    const x = v128.load(sums.from(at).ptr);
    const gate = f64x2.add(one, f64x2.div(x, f64x2.sqrt(f64x2.add(one, f64x2.mul(x, x)))));
    v128.store(units.from(at).ptr, f64x2.mul(f64x2.mul(x, gate), f64x2.splat(0.5)));
  }
}
