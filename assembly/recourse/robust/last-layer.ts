// A classifier as a function of its last layer's weights: each score is a weighted sum of the same inputs.
//
// A network's are the outputs of the layer before. A linear model's are its own columns, as it was trained on them, each
// of which is made from one feature as a first layer's sums are. The last input is 1, for the bias.
import { Link } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Model } from "../../model/model";
import { Network } from "../../model/network";

@unmanaged
export class LastLayer {
  /** The number of inputs. */
  readonly size: i32;
  /** What turns a score into a logit. */
  readonly steepness: f64;
  /** Those of the latest row. The logits are in doubles, whatever the model's precision. */
  readonly inputs: Vec<f64>;
  readonly logits: Vec<f64>;

  private readonly network: Network;
  /** A network without its last layer. */
  private trunk: Network | null;

  constructor(
    readonly model: Model,
    private readonly columnCount: i32,
    private readonly columnFeatures: Vec<i32>,
    private readonly columnConstants: Vec<f64>,
    /** Column after column, an entry for each cell of its feature. */
    private readonly columnEntries: Vec<f64>,
  ) {
    const network = changetype<Network>(model.network);
    const depth = network.layerCount - 1;
    const size = 1 + (depth > 0 ? network.layers[depth - 1].width : columnCount);
    this.network = network;
    this.trunk = depth > 0 ? firstLayers(network, depth) : null;
    this.size = size;
    this.steepness = model.link === Link.Softmax ? 1 : model.steepness;
    this.inputs = vec<f64>(size);
    this.logits = vec<f64>(model.scoreCount);
  }

  /** Reads the row that the model has just predicted. */
  read(row: Vec<f64>): void {
    const model = this.model;
    const network = this.network;
    const last = network.layers[network.layerCount - 1];
    for (let k = 0; k < model.scoreCount; k++)
      this.logits[k] = this.steepness * ((model.starts[k] + last.values[k]) * model.scale + model.offsets[k]);
    this.inputs[this.size - 1] = 1;
    if (this.trunk !== null) this.inputs.copy(network.layers[network.layerCount - 2].values, this.size - 1);
    const starts = network.grid.starts;
    for (let c = 0, first = 0; c < this.columnCount; c++) {
      const f = this.columnFeatures[c];
      const cell = model.cells[f];
      const entry = this.columnEntries[first + cell - starts[f]];
      this.inputs[c] = this.columnConstants[c] + (network.isSloped(f, cell) ? entry * row[f] : entry);
      first += starts[f + 1] - starts[f];
    }
  }

  /** Adds the gradient of a weighted sum of the latest row's inputs, as `Model.gradient` lays it out. */
  addGradient(row: Vec<f64>, weights: Vec<f64>, slopes: Vec<f64>, entries: Vec<f64>): void {
    const cells = this.model.cells;
    const trunk = this.trunk;
    if (trunk !== null) {
      trunk.forward(row, cells);
      trunk.addGradient(cells, weights, slopes, entries);
    }
    const starts = this.network.grid.starts;
    for (let c = 0, first = 0; c < this.columnCount; c++) {
      const f = this.columnFeatures[c];
      const own = this.columnEntries.from(first - starts[f]);
      if (this.network.isSloped(f, cells[f])) slopes[f] += weights[c] * own[cells[f]];
      if (!this.network.numeric[f])
        for (let cell = starts[f]; cell < starts[f + 1]; cell++) entries[cell] += weights[c] * own[cell];
      first += starts[f + 1] - starts[f];
    }
  }
}

/** They share the network's weights. */
function firstLayers(network: Network, count: i32): Network {
  const widths = vec<i32>(count);
  const activations = vec<i32>(count);
  for (let l = 0; l < count; l++) {
    widths[l] = network.layers[l].width;
    activations[l] = network.layers[l].activation;
  }
  const first = network.layers[0];
  return new Network(network.grid, network.numeric, count, widths, activations, first.weights, first.biases);
}
