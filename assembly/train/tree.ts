// A tree that is being learnt, and the sample of rows that it learns from. Each node's rows lie side by side.
import { LEAF } from "../abi";
import { Vec, vec } from "../memory";
import { Split } from "./split";
import { Table } from "./table";

@unmanaged
export class Node {
  /** A leaf's children mean nothing. */
  left: Node = changetype<Node>(0);
  right: Node = changetype<Node>(0);
  start: i32 = 0;
  end: i32 = 0;

  constructor(readonly split: Split) {}

  @inline
  get isLeaf(): bool {
    return this.split.feature === LEAF;
  }

  @inline
  get rowCount(): i32 {
    return this.end - this.start;
  }
}

@unmanaged
export class Tree {
  root: Node;
  /** The sample, in which a row may be more than once. It is no longer than the table. */
  rows: Vec<i32>;
  /** Nodes to use again, linked by `left`. */
  private spare: Node = changetype<Node>(0);

  constructor(readonly table: Table) {
    this.root = new Node(new Split(table));
    this.rows = vec<i32>(table.rowCount);
  }

  /** Starts again as one leaf, which holds the first `count` of `rows`. */
  reset(count: i32): void {
    this.collapse(this.root);
    this.root.end = count;
  }

  @inline
  rowsOf(node: Node): Vec<i32> {
    return this.rows.from(node.start);
  }

  /** Gives a node a split, and a leaf two leaves as well. Rows are dealt to its children, and no further. */
  branch(node: Node, split: Split): void {
    if (node.isLeaf) {
      node.left = this.newLeaf();
      node.right = this.newLeaf();
    }
    node.split.copy(split);
    this.deal(node);
  }

  /** Makes a node a leaf. */
  collapse(node: Node): void {
    if (node.isLeaf) return;
    this.release(node.left);
    this.release(node.right);
    node.split.feature = LEAF;
  }

  private deal(node: Node): void {
    const rows = this.rows;
    const split = node.split;
    let middle = node.start;
    for (let i = node.start, end = node.end; i < end; i++) {
      const row = rows[i];
      rows[i] = rows[middle];
      rows[middle] = row;
      middle += i32(split.sendsLeft(row));
    }
    node.left.start = node.start;
    node.left.end = middle;
    node.right.start = middle;
    node.right.end = node.end;
  }

  private newLeaf(): Node {
    const node = this.spare;
    if (changetype<usize>(node) === 0) return new Node(new Split(this.table));
    this.spare = node.left;
    return node;
  }

  private release(node: Node): void {
    this.collapse(node);
    node.left = this.spare;
    this.spare = node;
  }
}
