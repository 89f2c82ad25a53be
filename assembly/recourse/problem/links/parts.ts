import { Vec, vec } from "../../../core/memory";
import { BoundField } from "./abi";

/** Some parts of a problem, each given by bounds on single features, as the caller reads them. */
@unmanaged
export class Parts {
  /** A `BoundField` record for each bound, part after part. */
  readonly bounds: Vec<f64>;
  boundCount: i32 = 0;
  private partCount: i32 = 0;

  constructor(capacity: i32) {
    this.bounds = vec<f64>(capacity * BoundField.Size);
  }

  clear(): void {
    this.boundCount = 0;
    this.partCount = 0;
  }

  beginPart(): void {
    this.partCount++;
  }

  /** Adds least ≤ sign × feature ≤ most to the latest part. */
  bound(feature: i32, least: f64, most: f64, sign: f64 = 1): void {
    const fields = this.bounds.from(this.boundCount++ * BoundField.Size);
    fields[BoundField.Part] = this.partCount - 1;
    fields[BoundField.Feature] = feature;
    fields[BoundField.Least] = sign > 0 ? least : -most;
    fields[BoundField.Most] = sign > 0 ? most : -least;
  }
}
