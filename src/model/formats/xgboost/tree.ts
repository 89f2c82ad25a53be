// XGBoost stores a tree as parallel lists with an entry for each node. Pruning leaves deleted nodes in them, so
// a tree is read by walking from its root, and only what the walk reaches is checked.
import { quote } from "../../../core/errors.ts";
import { coverOf } from "../../compile-covers.ts";
import type { ModelInput, SourceLeaf, SourceNode } from "../../source.ts";
import { lastRoundingBelow } from "../float32.ts";
import { checkLimit } from "../refusals.ts";
import { damaged, type Tree } from "./file.ts";

const NO_CHILD = -1;
const CATEGORICAL_SPLIT = 1;
/** Codes pass through float32, which holds every whole number up to here. */
const CODE_LIMIT = 2 ** 24;

export interface TreeContext {
  /** The tree's place in the file, for messages. */
  index: number;
  /** The model's inputs. One that is split by category is marked so, as older files do not say. */
  inputs: ModelInput[];
  /** What dart multiplies the leaves by, in float32. */
  weight: number;
}

export function readTree(tree: Tree, context: TreeContext): SourceNode {
  return new TreeWalk(tree, context).node(0, 0);
}

/** How many scores each leaf adds to. Files before 2.0 write 0 for one. */
export function leafSize(tree: Tree): number {
  return Math.max(tree.tree_param.size_leaf_vector, 1);
}

class TreeWalk {
  readonly #tree: Tree;
  readonly #context: TreeContext;
  readonly #visited: Uint8Array;
  /** Each categorical node's place in `categories_segments` and `categories_sizes`. */
  readonly #segments: Map<unknown, number>;
  /** Nodes share no codes, and holding a file to that keeps the model no larger than the file. */
  #codesLeft: number;

  constructor(tree: Tree, context: TreeContext) {
    this.#tree = tree;
    this.#context = context;
    this.#visited = new Uint8Array(tree.left_children.length);
    this.#segments = new Map(tree.categories_nodes.map((node, segment) => [node, segment]));
    this.#codesLeft = tree.categories.length;
  }

  node(id: number, depth: number): SourceNode {
    const tree = this.#tree;
    checkLimit("levels in a tree", depth);
    if (this.#visited[id]) throw this.#fault(id, "is reached twice");
    this.#visited[id] = 1;
    if (tree.left_children[id] === NO_CHILD) return this.#leaf(id);

    const size = this.#visited.length;
    const { inputs } = this.#context;
    const input = this.#index(id, "the input", tree.split_indices[id], inputs.length);
    const missingLeft = this.#flag(id, "default_left", tree.default_left[id]);
    const left = this.node(this.#index(id, "the left child", tree.left_children[id], size), depth + 1);
    const right = this.node(this.#index(id, "the right child", tree.right_children[id], size), depth + 1);
    if (tree.split_type && this.#index(id, "split_type", tree.split_type[id], 2) === CATEGORICAL_SPLIT) {
      inputs[input].categorical ??= {};
      // XGBoost sends the listed categories right, so the sides swap.
      return {
        kind: "set",
        input,
        codes: this.#codes(id),
        missingLeft: !missingLeft,
        left: right,
        right: left,
      };
    }
    const threshold = tree.split_conditions[id];
    if (typeof threshold !== "number") throw this.#fault(id, "has no number for its threshold");
    return {
      kind: "threshold",
      input,
      atMost: lastRoundingBelow(Math.fround(threshold)),
      missingLeft,
      left,
      right,
    };
  }

  #leaf(id: number): SourceLeaf {
    const values = this.#leafEntries(id).map((entry) =>
      typeof entry === "number" ? Math.fround(Math.fround(entry) * this.#context.weight) : Number.NaN,
    );
    if (values.length === leafSize(this.#tree) && values.every(Number.isFinite))
      return { kind: "leaf", values, cover: coverOf(this.#tree.sum_hessian[id]) };
    throw this.#fault(id, "is a leaf without a finite value, as when training diverges");
  }

  #leafEntries(id: number): unknown[] {
    const tree = this.#tree;
    const size = leafSize(tree);
    if (size === 1) return [tree.split_conditions[id]];
    if (!tree.leaf_weights) return tree.base_weights.slice(id * size, (id + 1) * size);
    // Since 3.2, vector leaves have a list of their own, and a leaf's right child is its place there.
    const leaf = this.#index(id, "the leaf", tree.right_children[id], this.#visited.length);
    return tree.leaf_weights.slice(leaf * size, (leaf + 1) * size);
  }

  #codes(id: number): number[] {
    const { categories, categories_segments: starts, categories_sizes: sizes } = this.#tree;
    const segment = this.#segments.get(id);
    if (segment === undefined) throw this.#fault(id, "splits by category but lists none");
    const size = this.#index(id, "a count of categories", sizes[segment], this.#codesLeft + 1);
    const start = this.#index(id, "a start of categories", starts[segment], categories.length - size + 1);
    this.#codesLeft -= size;
    return categories
      .slice(start, start + size)
      .map((code) => this.#index(id, "a category", code, CODE_LIMIT));
  }

  /** Files before 1.6 write true and false, and later ones 1 and 0. */
  #flag(id: number, what: string, value: unknown): boolean {
    return typeof value === "boolean" ? value : this.#index(id, what, value, 2) === 1;
  }

  #index(id: number, what: string, value: unknown, end: number): number {
    if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value < end) return value;
    if (value === undefined) throw this.#fault(id, `lacks ${what}`);
    throw this.#fault(id, `has ${quote(value)} for ${what}, which must be from 0 to ${end - 1}`);
  }

  #fault(id: number, fault: string): Error {
    return damaged(`node ${id} of tree ${this.#context.index} ${fault}`);
  }
}
