// What a model says of an instance once some of its features are removed (Hase, Xie and Bansal 2021, eq 1–2).
//
// A removed feature takes its value from a filler row, and outputs are averaged over the fillers. A set is the
// features that are kept, for sufficiency, or else those that are removed. Either way each filler gives a row that
// a set starts from and a row that its own features are taken from, so nothing after this tells the two apart.
import { LARGEST_AMOUNT } from "../core/abi";
import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { classifies } from "../model/link";
import { Model } from "../model/model";

@unmanaged
export class Removal {
  model!: Model;
  featureCount: i32 = 0;
  fillerCount: i32 = 0;
  /** How many features a set has. A set is the first `size` entries of any list of features. */
  size: i32 = 0;
  keeps: bool = false;
  /** The predicted class, or 0 for a value; and that output for the whole instance. */
  output: i32 = 0;
  whole: f64 = 0;
  /** The row last mixed. */
  row!: Vec<f64>;
  /** The outputs that `measure` last found. */
  means!: Vec<f64>;

  private instance!: Vec<f64>;
  private fillers!: Vec<f64>;

  static create(
    arena: Arena,
    model: Model,
    instance: Vec<f64>,
    fillers: Vec<f64>,
    fillerCount: i32,
    size: i32,
    keeps: bool,
  ): Removal {
    const removal = arena.object<Removal>();
    model.predict(instance);
    removal.model = model;
    removal.featureCount = model.forest.grid.featureCount;
    removal.fillerCount = fillerCount;
    removal.size = size;
    removal.keeps = keeps;
    removal.output = model.topClass();
    removal.whole = model.outputs[removal.output];
    removal.row = arena.vec<f64>(removal.featureCount);
    removal.means = arena.vec<f64>(model.outputCount);
    removal.instance = instance;
    removal.fillers = fillers;
    return removal;
  }

  /** The values of the features outside a set. */
  @inline
  outside(filler: i32): Vec<f64> {
    return this.keeps ? this.fillers.from(filler * this.featureCount) : this.instance;
  }

  @inline
  inside(filler: i32): Vec<f64> {
    return this.keeps ? this.instance : this.fillers.from(filler * this.featureCount);
  }

  /** Has the model predict one filler's row for a set. */
  predict(set: Vec<i32>, filler: i32): void {
    const inside = this.inside(filler);
    this.row.copy(this.outside(filler), this.featureCount);
    for (let i = 0; i < this.size; i++) this.row[set[i]] = inside[set[i]];
    this.model.predict(this.row);
  }

  /** The mean output for a set, by the model itself. */
  measure(set: Vec<i32>): f64 {
    const model = this.model;
    this.means.clear(model.outputCount);
    for (let filler = 0; filler < this.fillerCount; filler++) {
      this.predict(set, filler);
      for (let k = 0; k < model.outputCount; k++) this.means[k] += model.outputs[k];
    }
    for (let k = 0; k < model.outputCount; k++) this.means[k] /= this.fillerCount;
    return this.means[this.output];
  }

  /** What a search minimises. It is finite even if the model overflows. */
  lossAt(mean: f64): f64 {
    const loss = this.lossSlopeAt(mean) * (mean - this.whole);
    return abs(loss) < LARGEST_AMOUNT ? loss : LARGEST_AMOUNT;
  }

  /** A probability counts by how far it falls, and a value by how far it moves either way. */
  lossSlopeAt(mean: f64): f64 {
    const isDrop = classifies(this.model.link) || mean < this.whole;
    return isDrop === this.keeps ? -1 : 1;
  }
}
