// A tree that is being learnt, and the sample of rows that it learns from. Each node's rows lie side by side.
import { LEAF } from "../core/abi";
import { Vec, vec } from "../core/memory";
import { Split } from "./split";
import { Table } from "./table";

@unmanaged
export class Node {
  /** A leaf's children mean nothing. */
  left: Node = changetype<Node>(0);
  right: Node = changetype<Node>(0);
  start: i32 = 0;
  end: i32 = 0;
  /** Whether a search has failed to improve the node since its rows or its subtree last changed. */
  isSettled: bool = false;

  constructor(readonly split: Split) {}

  @inline
  get isLeaf(): bool {
    return this.split.feature === LEAF;
  }

  @inline
  get rowCount(): i32 {
    return this.end - this.start;
  }

  /** The subtree's splits, with a hyperplane counted once for each term. */
  get complexity(): i32 {
    return this.isLeaf ? 0 : this.split.size + this.left.complexity + this.right.complexity;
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
    this.root.isSettled = false;
  }

  @inline
  rowsOf(node: Node): Vec<i32> {
    return this.rows.from(node.start);
  }

  /** Gives a node a split, and a leaf two leaves as well. Branches that no row reaches are dropped. */
  branch(node: Node, split: Split): void {
    if (node.isLeaf) {
      node.left = this.newLeaf();
      node.right = this.newLeaf();
    }
    node.split.copy(split);
    this.distribute(node);
  }

  /** Makes a node a leaf. */
  collapse(node: Node): void {
    if (node.isLeaf) return;
    this.release(node.left);
    this.release(node.right);
    node.split.feature = LEAF;
  }

  /** Puts one of a node's children in its place, with all of its rows. */
  hoist(node: Node, child: Node): void {
    this.release(child === node.left ? node.right : node.left);
    node.split.copy(child.split);
    node.left = child.left;
    node.right = child.right;
    child.split.feature = LEAF;
    this.release(child);
    this.distribute(node);
  }

  /** Moves the rows of a stretch that go left to its start, and gives the place where the others begin. */
  partition(split: Split, start: i32, end: i32): i32 {
    return start + split.partition(this.rows.from(start), end - start);
  }

  private distribute(node: Node): void {
    node.isSettled = false;
    if (node.isLeaf) return;
    const middle = this.partition(node.split, node.start, node.end);
    if (middle === node.start || middle === node.end) {
      this.hoist(node, middle === node.start ? node.right : node.left);
      return;
    }
    node.left.start = node.start;
    node.left.end = middle;
    node.right.start = middle;
    node.right.end = node.end;
    this.distribute(node.left);
    this.distribute(node.right);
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
