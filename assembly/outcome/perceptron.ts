// A fitted network, as src/capabilities/outcome/fit/network.ts declares it: dense layers, then one of several linear heads. A head
// reads the inputs as well as the last layer, so with no layers the network is a linear model for each head.
//
// The weights lie layer after layer and then head after head, each as a row of biases and a row for each input.
import { Vec, vec } from "../core/memory";
import { DenseInputs } from "../model/dense";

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
  /** What the latest layer read, and after `feed` the features. */
  active: DenseInputs;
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
    this.active = new DenseInputs(featureCount);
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
      this.active.gather(layer === 0 ? inputs : units, count);
      this.active.writeSums(units, weights.from(width), weights, width);
      activate(units, width);
      weights = weights.from((count + 1) * width);
    }
    this.active.gather(this.features, this.featureCount);
  }

  /** One head's outputs for the inputs last fed. */
  read(head: i32): Vec<f64> {
    const weights = this.heads.from(head * (this.featureCount + 1) * this.outputCount);
    this.active.writeSums(this.outputs, weights.from(this.outputCount), weights, this.outputCount);
    return this.outputs;
  }
}

/** x (1 + x / √(1 + x²)) / 2: the shape of a SiLU, from operations that SIMD has. `width` is even. */
function activate(units: Vec<f64>, width: i32): void {
  const one = f64x2.splat(1);
  for (let at = 0; at < width; at += 2) {
    const x = v128.load(units.from(at).ptr);
    const gate = f64x2.add(one, f64x2.div(x, f64x2.sqrt(f64x2.add(one, f64x2.mul(x, x)))));
    v128.store(units.from(at).ptr, f64x2.mul(f64x2.mul(x, gate), f64x2.splat(0.5)));
  }
}
