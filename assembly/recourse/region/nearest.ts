// LIRE: the cheapest allowed point in any live region that meets the target.
//
// The box tree is walked nearest box first. A region that its bound does not rule out is projected on exactly,
// in doubles, so the answer is that of a scan of every region.
import { Vec, vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { BoxTree, LANES } from "./box-tree";
import { Probe } from "./probe";

const OUT_OF_REACH = -1;

@unmanaged
export class RegionSearch {
  private readonly probe: Probe;
  private readonly cells: Vec<i32>;
  /** The bounds of the block that is open at each level. */
  private readonly bounds: Vec<u8>;

  constructor(
    private readonly tree: BoxTree,
    private readonly problem: Problem,
  ) {
    this.probe = new Probe(tree, problem);
    this.cells = vec<i32>(problem.featureCount);
    this.bounds = vec<u8>(tree.levelCount * LANES);
  }

  /** Offers the problem the nearest live region's plan, if that is cheaper than its best. */
  run(): void {
    this.probe.prepare();
    this.visit(this.tree.levelCount - 1, 0);
  }

  /** Whether a region's output may meet the target that the problem is aimed at. */
  mayMeetTarget(region: i32): bool {
    return this.probe.sidePrices.mayMeetTarget(region);
  }

  private visit(level: i32, block: i32): void {
    const probe = this.probe;
    const found = probe.bounds(this.tree.block(level, block));
    const used = (1 << this.tree.laneCount(level, block)) - 1;
    const bounds = this.bounds.from(level * LANES);
    v128.store(bounds.ptr, found);
    let open = used & lanesUnder(found, probe.limit);
    if (level === 1 && open !== 0 && this.problem.bestCost < Infinity) {
      open = probe.sift(this.tree.block(0, block * LANES), open);
    }
    for (; open !== 0; open &= lanesUnder(found, probe.limit)) {
      let nearest = ctz(open);
      for (let rest = open & (open - 1); rest !== 0; rest &= rest - 1) {
        nearest = select(ctz(rest), nearest, bounds[ctz(rest)] < bounds[nearest]);
      }
      open ^= 1 << nearest;
      const box = block * LANES + nearest;
      if (level > 0) this.visit(level - 1, box);
      else if (this.mayMeetTarget(box) && this.offer(box)) probe.tighten();
    }
  }

  /** Offers the problem one region's cheapest point, and says whether it was kept. */
  offer(index: i32): bool {
    const problem = this.problem;
    const region = this.tree.region(index);
    let cost: f64 = 0;
    for (let f = 0; f < problem.featureCount; f++) {
      const cell = this.cheapestCell(region, f);
      if (cell === OUT_OF_REACH) return false;
      cost += problem.moves.costs[cell];
      if (cost >= problem.bestCost) return false;
      this.cells[f] = cell;
    }
    return problem.offerCells(this.cells);
  }

  @inline
  private cheapestCell(region: Vec<i32>, feature: i32): i32 {
    const layout = this.tree.layout;
    const moves = this.problem.moves;
    const origin = moves.originCells[feature];
    if (layout.holds(region, feature, origin)) return origin;

    if (layout.forest.unordered[feature]) {
      let cheapest = OUT_OF_REACH;
      let least = Infinity;
      for (let cell = moves.grid.starts[feature]; cell < moves.grid.missingCell(feature); cell++) {
        if (moves.costs[cell] >= least || !layout.holds(region, feature, cell)) continue;
        cheapest = cell;
        least = moves.costs[cell];
      }
      return cheapest;
    }
    const first = layout.firstCell(region, feature);
    const last = layout.lastCell(region, feature);
    const step = origin < first ? 1 : -1;
    for (let cell = origin < first ? first : last; cell >= first && cell <= last; cell += step) {
      if (moves.costs[cell] < Infinity) return cell;
    }
    return OUT_OF_REACH;
  }
}

/** A bit for each lane. */
function lanesUnder(bounds: v128, limit: i32): i32 {
  return i8x16.bitmask(i8x16.lt_u(bounds, i8x16.splat(i8(limit))));
}
