// CatBoost's trees may test a statistic of several features taken together (Prokhorenkova et al. 2018, §5).
//
// Such a combination is hashed to a key, and a sorted table gives the key's code. To the forest here it is one
// more category, after the user's features, whose cells it shares with the model's own grid.
import { KEY_FACTOR_HIGH, KEY_FACTOR_LOW, PartKind } from "../core/abi";
import { Vec, vec } from "../core/memory";
import { Forest } from "./forest";

const KEY_FACTOR: u64 = (u64(KEY_FACTOR_HIGH) << 32) + u64(KEY_FACTOR_LOW);

@unmanaged
export class Combinations {
  /** Those of the row last predicted. */
  readonly cells: Vec<i32>;

  constructor(
    readonly forest: Forest,
    /** The number of the user's features. */
    private readonly featureCount: i32,
    /** The hash of the category in each cell. */
    private readonly hashes: Vec<i32>,
    /** Each combination's first part, and then the number of parts. A part's subject is a feature or a split. */
    private readonly partStarts: Vec<i32>,
    private readonly partKinds: Vec<i32>,
    private readonly partSubjects: Vec<i32>,
    private readonly keyStarts: Vec<i32>,
    private readonly keys: Vec<u64>,
    private readonly codes: Vec<i32>,
  ) {
    this.cells = vec<i32>(forest.grid.featureCount);
  }

  /** Adds the leaves to `sums` tree by tree, rounding each sum to `T`. */
  addLeaves<T>(row: Vec<f64>, cells: Vec<i32>, sums: Vec<f64>): void {
    this.cells.copy(cells, this.featureCount);
    for (let f = this.featureCount; f < this.forest.grid.featureCount; f++) {
      this.cells[f] = this.cellOf(f, this.keyOf(f - this.featureCount, row));
    }
    this.forest.addLeaves<T>(this.cells, sums);
  }

  @inline
  private keyOf(combination: i32, row: Vec<f64>): u64 {
    let key: u64 = 0;
    for (let part = this.partStarts[combination]; part < this.partStarts[combination + 1]; part++) {
      key = KEY_FACTOR * (key + KEY_FACTOR * u64(i64(this.valueOf(part, row))));
    }
    return key;
  }

  @inline
  private valueOf(part: i32, row: Vec<f64>): i32 {
    const subject = this.partSubjects[part];
    if (this.partKinds[part] === PartKind.Hash) return this.hashOf(subject, row[subject]);
    const split = this.forest.splits[subject];
    return i32(split.goesLeft(this.cells[split.feature]) === (this.partKinds[part] === PartKind.GoesLeft));
  }

  /** An unlisted category's entry lies past the last level by its hash. */
  @inline
  private hashOf(feature: i32, entry: f64): i32 {
    const grid = this.forest.grid;
    const unlisted = grid.missingCell(feature) - 1;
    const cell = this.cells[feature];
    return cell === unlisted ? i32(i64(entry) - i64(unlisted - grid.starts[feature])) : this.hashes[cell];
  }

  /** A key that the table lacks is an unlisted category. */
  @inline
  private cellOf(feature: i32, key: u64): i32 {
    const grid = this.forest.grid;
    let at = this.keyStarts[feature - this.featureCount];
    let left = this.keyStarts[feature - this.featureCount + 1] - at;
    while (left > 1) {
      const half = left >> 1;
      at += select(half, 0, this.keys[at + half] <= key);
      left -= half;
    }
    return left === 1 && this.keys[at] === key
      ? grid.starts[feature] + this.codes[at]
      : grid.missingCell(feature) - 1;
  }
}
