// One request's links, as they bear on the instance that `moves` holds. Recourse and the population search share them.
//
// A solver knows nothing of links. When its plan breaks one, the problem is split into parts that have only bounds on
// single features, hold every plan that keeps the link, and lack that plan.
import { Records, records, Vec } from "../../../core/memory";
import { Moves } from "../moves";
import { LinkKind } from "./abi";
import { CONFINE_BOUNDS, FeatureLink, SPLIT_BOUNDS } from "./link";
import { Parts } from "./parts";
import { Rounding } from "./rounding";

@unmanaged
export class Links {
  /** What `split` or `confine` last wrote. */
  readonly parts: Parts;
  private readonly links: Records<FeatureLink>;
  private count: i32 = 0;

  constructor(
    private readonly moves: Moves,
    /** For a category, how many levels it lists; for a number, infinity. */
    private readonly levelCounts: Vec<f64>,
    capacity: i32,
  ) {
    this.links = records<FeatureLink>(capacity);
    this.parts = new Parts(max(SPLIT_BOUNDS, CONFINE_BOUNDS * capacity));
  }

  clear(): void {
    this.count = 0;
  }

  add(kind: LinkKind, first: i32, second: i32, by: f64): void {
    const link = this.links[this.count++];
    link.kind = kind;
    link.first = first;
    link.second = second;
    link.by = by;
  }

  anyBinds(): bool {
    for (let i = 0; i < this.count; i++) if (this.binds(this.links[i])) return true;
    return false;
  }

  firstBroken(row: Vec<f64>, rounding: Rounding): FeatureLink | null {
    for (let i = 0; i < this.count; i++) {
      const link = this.links[i];
      if (!link.isKept(this.moves.instance, row, rounding) && this.binds(link)) return link;
    }
    return null;
  }

  /** Mends each link in turn, which may break an earlier one. */
  mend(row: Vec<f64>, rounding: Rounding): void {
    for (let i = 0; i < this.count; i++) {
      const link = this.links[i];
      if (this.binds(link)) link.mend(this.moves.instance, row, this.moves.lattice, rounding);
    }
  }

  /** Writes the parts to search in place of a row: none if it keeps every link. */
  split(row: Vec<f64>): void {
    const broken = this.firstBroken(row, Rounding.Decimal);
    this.parts.clear();
    if (broken !== null) broken.split(this.moves.instance, row, this.parts);
  }

  /** Writes one part around a row that keeps every link, all of which keeps them. */
  confine(row: Vec<f64>): void {
    this.parts.clear();
    this.parts.beginPart();
    for (let i = 0; i < this.count; i++)
      if (this.binds(this.links[i])) this.links[i].confine(row, this.parts);
  }

  /** A link does not bind an instance in which one of its features is missing, a special code or unlisted. */
  private binds(link: FeatureLink): bool {
    return this.isAmount(link.first) && this.isAmount(link.second);
  }

  private isAmount(feature: i32): bool {
    const instance = this.moves.instance[feature];
    return instance < this.levelCounts[feature] && !this.moves.lattice.isStuck(feature, instance);
  }
}
