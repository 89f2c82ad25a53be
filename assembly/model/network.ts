// Dense layers over the user's features, in doubles.
//
// The first layer has a row of weights for each cell of the grid. A feature adds its cell's row: times its value
// if it is a number that is not missing, and else as it is. Scalers, imputers and encoders are folded into the rows.
import { Activation } from "../core/abi";
import { Records, records, Vec, vec } from "../core/memory";
import { dot } from "../core/vectors";
import { DenseInputs } from "./dense";
import { Grid } from "./grid";

@unmanaged
export class Layer {
  width: i32 = 0;
  activation: Activation = Activation.Identity;
  weights: Vec<f64> = changetype<Vec<f64>>(0);
  biases: Vec<f64> = changetype<Vec<f64>>(0);
  /** Its outputs in the latest forward pass. */
  values: Vec<f64> = changetype<Vec<f64>>(0);
  /** A number for each output, which a later pass carries along: a derivative, or a size. */
  carried: Vec<f64> = changetype<Vec<f64>>(0);

  /** What one input adds to each output. */
  @inline
  row(input: i32): Vec<f64> {
    return this.weights.from(input * this.width);
  }

  forward(inputs: DenseInputs): void {
    inputs.writeSums(this.values, this.weights, this.biases, this.width);
    this.activate();
  }

  activate(): void {
    const values = this.values;
    if (this.activation === Activation.Relu) {
      for (let j = 0; j < this.width; j++) values[j] = max(values[j], 0);
    } else if (this.activation === Activation.Tanh) {
      for (let j = 0; j < this.width; j++) values[j] = Math.tanh(values[j]);
    } else if (this.activation === Activation.Sigmoid) {
      for (let j = 0; j < this.width; j++) values[j] = 1 / (1 + Math.exp(-values[j]));
    }
  }

  /** The activation's derivative at one of the latest outputs. */
  @inline
  derivative(output: i32): f64 {
    const value = this.values[output];
    if (this.activation === Activation.Relu) return f64(value > 0);
    if (this.activation === Activation.Tanh) return 1 - value * value;
    return this.activation === Activation.Sigmoid ? value * (1 - value) : 1;
  }

  /** Carries forward the size of a term, whatever its sign. */
  addSize(row: Vec<f64>, factor: f64): void {
    for (let j = 0; j < this.width; j++) this.carried[j] += abs(factor * row[j]);
  }
}

@unmanaged
export class Network {
  readonly layers: Records<Layer>;
  /** The multiplications of a forward pass, at most. */
  readonly work: f64;
  private readonly inputs: DenseInputs;

  constructor(
    readonly grid: Grid,
    /** 1 for a feature that is a number, and 0 for a category. */
    readonly numeric: Vec<i32>,
    readonly layerCount: i32,
    widths: Vec<i32>,
    activations: Vec<i32>,
    weights: Vec<f64>,
    biases: Vec<f64>,
  ) {
    const layers = records<Layer>(layerCount);
    let work: f64 = 0;
    let mostInputs = grid.featureCount;
    for (let l = 0, firstWeight = 0, firstBias = 0; l < layerCount; l++) {
      const layer = layers[l];
      layer.width = widths[l];
      layer.activation = activations[l];
      layer.weights = weights.from(firstWeight);
      layer.biases = biases.from(firstBias);
      layer.values = vec<f64>(widths[l]);
      layer.carried = vec<f64>(widths[l]);
      firstWeight += (l === 0 ? grid.cellCount : widths[l - 1]) * widths[l];
      firstBias += widths[l];
      mostInputs = max(mostInputs, widths[l]);
      work += f64(l === 0 ? grid.featureCount : widths[l - 1]) * widths[l];
    }
    this.layers = layers;
    this.work = work;
    this.inputs = new DenseInputs(mostInputs);
  }

  /** Whether a cell's row is multiplied by its feature's value. */
  @inline
  isSloped(feature: i32, cell: i32): bool {
    return this.numeric[feature] !== 0 && cell !== this.grid.missingCell(feature);
  }

  /** The last layer's outputs. */
  forward(row: Vec<f64>, cells: Vec<i32>): Vec<f64> {
    const inputs = this.inputs;
    inputs.count = this.grid.featureCount;
    for (let f = 0; f < inputs.count; f++) {
      inputs.rows[f] = cells[f];
      inputs.amounts[f] = this.isSloped(f, cells[f]) ? row[f] : 1;
    }
    let layer = this.layers[0];
    layer.forward(inputs);
    for (let l = 1; l < this.layerCount; l++) {
      inputs.gather(layer.values, layer.width);
      layer = this.layers[l];
      layer.forward(inputs);
    }
    return layer.values;
  }

  /** Leaves in each layer the derivatives, by its sums, of a weighted sum of the latest outputs. */
  carryBack(weights: Vec<f64>): void {
    let layer = this.layers[this.layerCount - 1];
    for (let j = 0; j < layer.width; j++) layer.carried[j] = weights[j] * layer.derivative(j);
    for (let l = this.layerCount - 2; l >= 0; l--) {
      const above = layer;
      layer = this.layers[l];
      for (let j = 0; j < layer.width; j++) {
        const derivative = layer.derivative(j);
        layer.carried[j] = derivative === 0 ? 0 : derivative * dot(above.row(j), above.carried, above.width);
      }
    }
  }

  /** Adds the gradient of a weighted sum of the latest outputs, as `Model.gradient` lays it out. */
  addGradient(cells: Vec<i32>, weights: Vec<f64>, slopes: Vec<f64>, entries: Vec<f64>): void {
    const layer = this.layers[0];
    this.carryBack(weights);
    for (let f = 0; f < this.grid.featureCount; f++) {
      if (this.isSloped(f, cells[f])) slopes[f] += dot(layer.row(cells[f]), layer.carried, layer.width);
      if (this.numeric[f]) continue;
      for (let cell = this.grid.starts[f]; cell < this.grid.starts[f + 1]; cell++) {
        entries[cell] += dot(layer.row(cell), layer.carried, layer.width);
      }
    }
  }

  /** The latest outputs' size had no terms cancelled: to first order, rounding errors are in proportion to it. */
  magnitude(row: Vec<f64>, cells: Vec<i32>): f64 {
    for (let l = 0; l < this.layerCount; l++) {
      const layer = this.layers[l];
      layer.carried.clear(layer.width);
      layer.addSize(layer.biases, 1);
      if (l === 0) {
        for (let f = 0; f < this.grid.featureCount; f++) {
          layer.addSize(layer.row(cells[f]), this.isSloped(f, cells[f]) ? row[f] : 1);
        }
        continue;
      }
      const inputs = this.layers[l - 1];
      for (let i = 0; i < inputs.width; i++) {
        layer.addSize(layer.row(i), abs(inputs.values[i]) + inputs.derivative(i) * inputs.carried[i]);
      }
    }
    const last = this.layers[this.layerCount - 1];
    let largest: f64 = 0;
    for (let j = 0; j < last.width; j++) largest = max(largest, last.carried[j]);
    return largest;
  }
}
