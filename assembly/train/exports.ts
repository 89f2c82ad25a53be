// Tables and trees, and the growing of a random forest.
import { Vec } from "../core/memory";
import { Random } from "../core/random";
import { NodeField, PLANE } from "./abi";
import { Grower } from "./grower";
import { Splitter } from "./splitter";
import { Table } from "./table";
import { Tally } from "./tally";
import { Node, Tree } from "./tree";

export function createTable(
  rowCount: i32,
  featureCount: i32,
  cells: Vec<i32>,
  unordered: Vec<i32>,
  starts: Vec<i32>,
  values: Vec<f64>,
  groupCount: i32,
  groups: Vec<i32>,
  outcomes: Vec<f64>,
  weights: Vec<f64>,
  termCount: i32,
  terms: Vec<f64>,
  termFeatures: Vec<i32>,
): Table {
  return new Table(
    rowCount,
    featureCount,
    cells,
    unordered,
    starts,
    values,
    groupCount,
    groups,
    outcomes,
    weights,
    termCount,
    terms,
    termFeatures,
  );
}

export function createTree(table: Table): Tree {
  return new Tree(table);
}

export function sampleOf(tree: Tree): Vec<i32> {
  return tree.rows;
}

export function createGrower(tree: Tree): Grower {
  return new Grower(
    tree,
    new Splitter(tree.table, new Tally(tree.table.groupCount, 2, null)),
    new Random(),
    null,
  );
}

/** Grows a tree on the first `count` rows of the sample, and gives its root. */
export function growTree(
  grower: Grower,
  count: i32,
  seed: u32,
  depth: i32,
  minLeaf: i32,
  tries: i32,
  setWords: f64,
): Node {
  grower.random.reset(seed);
  grower.splitter.tally.minLeaf = minLeaf;
  grower.tree.reset(count);
  // A table with nothing but a wide category must still get a split.
  const room = max(setWords, f64(grower.tree.table.mostSetWords));
  grower.grow(grower.tree.root, depth, tries, 0, room);
  return grower.tree.root;
}

/** Writes a node's fields. */
export function readNode(table: Table, node: Node, fields: Vec<f64>): void {
  const split = node.split;
  fields[NodeField.Feature] = split.feature;
  fields[NodeField.Threshold] = split.threshold;
  fields[NodeField.MissingLeft] = f64(split.missingLeft);
  fields[NodeField.Left] = f64(changetype<usize>(node.left));
  fields[NodeField.Right] = f64(changetype<usize>(node.right));
  fields[NodeField.Start] = node.start;
  fields[NodeField.End] = node.end;
  let extras = 0;
  if (split.feature >= 0 && table.unordered[split.feature]) {
    for (let level = 0; level < table.missingCell(split.feature); level++) {
      if (split.holds(level)) fields[NodeField.Size + extras++] = level;
    }
  }
  for (let i = 0; split.feature === PLANE && i < split.termCount; i++) {
    fields[NodeField.Size + extras++] = split.terms[i];
    fields[NodeField.Size + extras++] = split.weights[i];
  }
  fields[NodeField.Extras] = extras;
}
