// What the master's columns and rows stand for. A column is a point of the domain. A row is one of the demands, or
// for a share a tangent to it, and joins only when the blend breaks it.
import { Vec, vec } from "../../core/memory";
import { addScaled, dot } from "../../core/vectors";
import { Problem } from "../problem/problem";
import { Demands } from "./demands";
import { Domain } from "./domain";
import { MAX_COLUMNS, MAX_ROWS, Master, PHANTOM } from "./master";

/** The phantom clears each row by this share of the demands' size. */
const PHANTOM_SURPLUS: f64 = 1e-8;
/** A blend that falls short by less than this share of it breaks nothing. */
const ROUNDING: f64 = 1e-11;

@unmanaged
export class Pool {
  readonly master: Master;

  /** By column, a point and its deficits; by row, its mix of the demands and its allowance. */
  private readonly points: Vec<f64>;
  private readonly deficits: Vec<f64>;
  private readonly mixes: Vec<f64>;
  private readonly allowances: Vec<f64>;
  private readonly blended: Vec<f64>;
  private readonly tangent: Vec<f64>;

  constructor(
    private readonly problem: Problem,
    private readonly demands: Demands,
  ) {
    this.master = new Master(problem);
    this.points = vec<f64>(MAX_COLUMNS * problem.featureCount);
    this.deficits = vec<f64>(MAX_COLUMNS * demands.capacity);
    this.mixes = vec<f64>(MAX_ROWS * demands.capacity);
    this.allowances = vec<f64>(MAX_ROWS);
    this.blended = vec<f64>(demands.capacity);
    this.tangent = vec<f64>(demands.capacity);
  }

  @inline
  point(column: i32): Vec<f64> {
    return this.points.from(column * this.problem.featureCount);
  }

  @inline
  deficitsOf(column: i32): Vec<f64> {
    return this.deficits.from(column * this.demands.capacity);
  }

  /** What the blend would cost for each unit by which it cleared every row. */
  get marginalCost(): f64 {
    let total: f64 = 0;
    for (let r = 0; r < this.master.rowCount; r++) total += max(0, this.master.duals[r]);
    return total;
  }

  /** Starts on new demands, with no point and one row. */
  open(mix: Vec<f64>): void {
    this.master.rowCount = 0;
    this.master.columnCount = 1;
    if (this.demands.count > 0) this.addRow(mix);
    this.restart(0);
  }

  /** Readies the master, with a phantom that no blend cheaper than `limit` will use. */
  restart(limit: f64): void {
    this.master.restart(2 * limit, PHANTOM_SURPLUS * this.demands.size);
  }

  /** Keeps only the blend's points, moved into a domain. */
  carryInto(domain: Domain): void {
    const master = this.master;
    const count = master.columnCount;
    master.columnCount = 1;
    for (let column = 1; column < count; column++) {
      if (!master.isBasic(column)) continue;
      const point = this.point(column);
      let changes = 0;
      for (let f = 0; f < this.problem.featureCount; f++) {
        point[f] = domain.project(f, point[f]);
        if (!this.problem.moves.isChange(f, point[f])) continue;
        // A barred level makes the point useless, like one change too many.
        changes += this.isBarred(f, point[f]) ? this.problem.maxChanges + 1 : 1;
      }
      this.problem.steps -= 6 * this.problem.featureCount;
      if (changes <= this.problem.maxChanges) this.setColumn(master.columnCount++, point);
    }
    if (this.demands.isShare) this.dropSlackRows();
  }

  /** Gives the column that a point becomes. */
  add(point: Vec<f64>): i32 {
    const column = this.master.columnCount < MAX_COLUMNS ? this.master.columnCount++ : this.worstColumn();
    this.setColumn(column, point);
    return column;
  }

  /** The master's duals, as a multiplier for each demand. */
  multipliersInto(multipliers: Vec<f64>): void {
    const count = this.demands.count;
    multipliers.clear(count);
    for (let r = 0; r < this.master.rowCount; r++)
      if (this.master.duals[r] > 0) addScaled(multipliers, this.mix(r), this.master.duals[r], count);
  }

  /** Adds the tangent at the blend as a row, if breaking it saves the blend more than `tolerance`. */
  cutOffBlend(tolerance: f64, limit: f64): bool {
    const master = this.master;
    const demands = this.demands;
    if (demands.count < 2 || master.isBasic(PHANTOM)) return false;
    this.blended.clear(demands.count);
    for (let r = 0; r <= master.rowCount; r++)
      if (master.basis[r] > 0)
        addScaled(this.blended, this.deficitsOf(master.basis[r]), master.weights[r], demands.count);
    const shortfall = demands.tangent(this.blended, this.tangent);
    if (!(shortfall > ROUNDING * demands.size)) return false;
    if (!demands.isShare) {
      for (let r = 0; r < master.rowCount; r++)
        if (dot(this.mix(r), this.tangent, demands.count) > 0) return false;
    } else if (this.marginalCost > 0 && shortfall * this.marginalCost <= tolerance) return false;
    if (master.rowCount === MAX_ROWS || (demands.isShare && master.rowCount >= 2 * demands.count + 2))
      this.dropSlackRows();
    const hasRoom = master.rowCount < MAX_ROWS;
    if (hasRoom) this.addRow(this.tangent);
    this.restart(limit);
    if (!hasRoom) master.solve();
    return hasRoom;
  }

  @inline
  private isBarred(feature: i32, value: f64): bool {
    if (this.demands.form.isNumber(feature)) return false;
    return this.problem.moves.costs[this.demands.grid.starts[feature] + i32(value)] === Infinity;
  }

  @inline
  private mix(row: i32): Vec<f64> {
    return this.mixes.from(row * this.demands.capacity);
  }

  private worstColumn(): i32 {
    let worst = 1;
    let most = -Infinity;
    for (let column = 1; column < MAX_COLUMNS; column++) {
      const reduced = this.master.reducedCost(column);
      if (reduced < most || this.master.isBasic(column)) continue;
      worst = column;
      most = reduced;
    }
    return worst;
  }

  private setColumn(column: i32, point: Vec<f64>): void {
    this.point(column).copy(point, this.problem.featureCount);
    this.demands.deficitsAt(point, this.deficitsOf(column));
    this.master.costs[column] = this.problem.moves.costOfRow(point);
    for (let r = 0; r < this.master.rowCount; r++) this.setEntry(column, r);
    this.problem.steps -= 30 + 8 * this.problem.featureCount;
  }

  @inline
  private setEntry(column: i32, row: i32): void {
    const deficit = dot(this.mix(row), this.deficitsOf(column), this.demands.count);
    this.master.entries(column)[row] = deficit + this.allowances[row];
  }

  private addRow(mix: Vec<f64>): void {
    const row = this.master.rowCount++;
    this.mix(row).copy(mix, this.demands.count);
    this.allowances[row] = this.demands.allowance(mix);
    for (let column = 1; column < this.master.columnCount; column++) this.setEntry(column, row);
  }

  private dropSlackRows(): void {
    const master = this.master;
    let kept = 0;
    for (let r = 0; r < master.rowCount; r++) {
      if (master.isBasic(~r) && (kept > 0 || r < master.rowCount - 1)) continue;
      this.mix(kept).copy(this.mix(r), this.demands.count);
      this.allowances[kept] = this.allowances[r];
      for (let column = 1; column < master.columnCount; column++)
        master.entries(column)[kept] = master.entries(column)[r];
      kept++;
    }
    master.rowCount = kept;
  }
}
