// Stands a row in a region. The paper draws one uniformly. Here each feature takes the middle one of the kept values
// that the region allows, or for a category the commonest, so that the row is repeatable and its values are usable.
import { Vec, vec } from "../core/memory";
import { RegionLayout } from "../model/regions";
import { Sample } from "./sample";

@unmanaged
export class Representatives {
  /** Where each cell's entries start in `sorted`, and then its length. */
  private readonly starts: Vec<i32>;

  constructor(
    private readonly sample: Sample,
    readonly layout: RegionLayout,
    /** Each feature's kept entries in ascending order, the missing ones last, and so cell after cell. */
    private readonly sorted: Vec<f64>,
  ) {
    const grid = layout.forest.grid;
    const starts = vec<i32>(grid.cellCount + 1);
    for (let f = 0; f < grid.featureCount; f++) {
      for (let i = 0; i < sample.count; i++) starts[grid.cellOf(f, sorted[f * sample.count + i]) + 1]++;
    }
    for (let cell = 0; cell < grid.cellCount; cell++) starts[cell + 1] += starts[cell];
    this.starts = starts;
  }

  /** Writes the region of all rows. It has no category, and no missing value, that the kept rows lack. */
  writeWhole(region: Vec<i32>): void {
    const layout = this.layout;
    const grid = layout.forest.grid;
    region.clear(layout.width);
    for (let f = 0; f < grid.featureCount; f++) {
      const words = region.from(layout.offsets[f]);
      const missing = grid.missingCell(f) - grid.starts[f];
      if (layout.forest.unordered[f]) {
        for (let own = 0; own <= missing; own++)
          words[own >> 5] |= i32(this.size(grid.starts[f] + own) > 0) << own;
      } else {
        words[1] = 2 * (missing - 1) + i32(this.size(grid.missingCell(f)) > 0);
      }
    }
  }

  writeRow(region: Vec<i32>, row: Vec<f64>): void {
    for (let f = 0; f < this.sample.featureCount; f++)
      row[f] = this.sorted[this.sample.isNumber(f) ? this.middle(region, f) : this.commonest(region, f)];
  }

  private commonest(region: Vec<i32>, feature: i32): i32 {
    const grid = this.layout.forest.grid;
    let place = feature * this.sample.count;
    for (let cell = grid.starts[feature], most = 0; cell <= grid.missingCell(feature); cell++) {
      const size = this.sizeWithin(region, feature, cell);
      if (size <= most) continue;
      most = size;
      place = this.starts[cell] + (size >> 1);
    }
    return place;
  }

  /** Where the region lies between two kept values, it is the lower of them. */
  private middle(region: Vec<i32>, feature: i32): i32 {
    const layout = this.layout;
    const missing = layout.forest.grid.missingCell(feature);
    const unordered = layout.forest.unordered[feature];
    const first = unordered ? layout.forest.grid.starts[feature] : layout.firstCell(region, feature);
    const last = unordered ? missing - 1 : layout.lastCell(region, feature);
    let total = 0;
    for (let cell = first; cell <= last; cell++) total += this.sizeWithin(region, feature, cell);
    if (this.sizeWithin(region, feature, missing) > total) return this.starts[missing];
    for (let cell = first, rank = total >> 1; cell <= last; cell++) {
      const size = this.sizeWithin(region, feature, cell);
      if (rank < size) return this.starts[cell] + rank;
      rank -= size;
    }
    return max(this.starts[first] - 1, feature * this.sample.count);
  }

  private sizeWithin(region: Vec<i32>, feature: i32, cell: i32): i32 {
    return this.layout.holds(region, feature, cell) ? this.size(cell) : 0;
  }

  private size(cell: i32): i32 {
    return this.starts[cell + 1] - this.starts[cell];
  }
}
