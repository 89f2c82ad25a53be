// A feature may stay, fall into a span below the instance's value, or rise into one above it. A span's ends are on
// the lattice. A category's value is its level, and from a missing one every level counts as a rise.

@unmanaged
export class Choices {
  /** Each span is empty if its ends are crossed. */
  fallLow: f64 = 0;
  fallHigh: f64 = 0;
  riseLow: f64 = 0;
  riseHigh: f64 = 0;
  mayStay: bool = false;
  feature: i32 = 0;

  @inline
  get mayFall(): bool {
    return this.fallLow <= this.fallHigh;
  }

  @inline
  get mayRise(): bool {
    return this.riseLow <= this.riseHigh;
  }

  @inline
  get mayMove(): bool {
    return this.mayFall || this.mayRise;
  }

  /** Whether there is more than one value. */
  get isOpen(): bool {
    if (this.fallLow < this.fallHigh || this.riseLow < this.riseHigh) return true;
    return i32(this.mayStay) + i32(this.mayFall) + i32(this.mayRise) > 1;
  }

  equals(other: Choices): bool {
    const falls = this.fallLow === other.fallLow && this.fallHigh === other.fallHigh;
    const rises = this.riseLow === other.riseLow && this.riseHigh === other.riseHigh;
    return falls && rises && this.mayStay === other.mayStay;
  }

  @inline
  copy(source: Choices): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), offsetof<Choices>());
  }
}
