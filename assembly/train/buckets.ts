// Groups a node's rows by their cells, and lists those cells in order, in time that hardly depends on how many levels
// the feature has: each cell in use sets a bit, and each word of bits in use sets another.
import { Vec, vec } from "../core/memory";
import { Table } from "./table";

/** Ends a chain. */
export const NONE = -1;

@unmanaged
export class Buckets {
  /** The cells that hold a row, ascending. */
  cells: Vec<i32>;
  count: i32 = 0;
  /** Chains of places among the rows: the first of each cell, and the next after each place. */
  first: Vec<i32>;
  next: Vec<i32>;
  private cellBits: Vec<u32>;
  private wordBits: Vec<u32>;

  constructor(private readonly table: Table) {
    this.cells = vec<i32>(table.mostCells);
    this.first = vec<i32>(table.mostCells);
    this.next = vec<i32>(table.rowCount);
    this.cellBits = vec<u32>((table.mostCells >> 5) + 1);
    this.wordBits = vec<u32>((table.mostCells >> 10) + 1);
    for (let cell = 0; cell < table.mostCells; cell++) this.first[cell] = NONE;
  }

  fill(feature: i32, rows: Vec<i32>, rowCount: i32): void {
    const first = this.first;
    const next = this.next;
    const cellBits = this.cellBits;
    const wordBits = this.wordBits;
    const cells = this.table.cellsOf(feature);
    for (let i = 0; i < this.count; i++) first[this.cells[i]] = NONE;
    for (let place = 0; place < rowCount; place++) {
      const cell = cells[rows[place]];
      const previous = first[cell];
      next[place] = previous;
      first[cell] = place;
      if (previous !== NONE) continue;
      cellBits[cell >> 5] |= 1 << cell;
      wordBits[cell >> 10] |= 1 << (cell >> 5);
    }
    this.listCells(this.table.missingCell(feature) >> 10);
  }

  /** Reads the bits, and clears them. */
  private listCells(lastBlock: i32): void {
    let count = 0;
    for (let block = 0; block <= lastBlock; block++) {
      for (let words = this.wordBits[block]; words !== 0; words &= words - 1) {
        const word = (block << 5) + i32(ctz(words));
        for (let bits = this.cellBits[word]; bits !== 0; bits &= bits - 1) {
          this.cells[count++] = (word << 5) + i32(ctz(bits));
        }
        this.cellBits[word] = 0;
      }
      this.wordBits[block] = 0;
    }
    this.count = count;
  }
}
