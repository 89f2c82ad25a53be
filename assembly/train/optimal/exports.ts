// The searches for an optimal tree, and what pruning and linear leaves need of them.
import { Vec } from "../../core/memory";
import { Appraisal, Criterion } from "../abi";
import { Lasso } from "../lasso";
import { Node, Tree } from "../tree";
import { ExactSolver } from "./exact";
import { Search } from "./search";

/** How closely lassos are solved while splits are compared, and in the end. */
const ROUGH: f64 = 1e-6;
const ROUGH_SWEEPS = 50;
const FINE: f64 = 1e-18;
const FINE_SWEEPS = 100_000;

export function createSearch(tree: Tree, mostLeaves: i32, hasPlanes: bool, isLinear: bool): Search {
  return new Search(tree, mostLeaves, hasPlanes, isLinear ? new Lasso(tree.table) : null);
}

export function setLoss(
  search: Search,
  criterion: Criterion,
  minLeaf: i32,
  factor: f64,
  minTreated: i32,
): void {
  search.setLoss(criterion, minLeaf, factor, minTreated);
}

/** Makes the tree a leaf with the first `count` rows of the sample, sets the prices, and gives its root. */
export function resetTree(search: Search, count: i32, price: f64, penalty: f64, isFinal: bool): Node {
  search.tree.reset(count);
  search.price = price;
  const lasso = search.splitter.tally.lasso;
  if (lasso) {
    lasso.penalty = penalty;
    lasso.precision = isFinal ? FINE : ROUGH;
    lasso.mostSweeps = isFinal ? FINE_SWEEPS : ROUGH_SWEEPS;
  }
  return search.tree.root;
}

export function searchTree(search: Search, seed: u32, depth: i32, mostPasses: i32): f64 {
  return search.run(seed, depth, mostPasses);
}

/** Appraises each node in preorder, on the sample's rows after the tree's own and before `end`. Gives their number. */
export function appraiseTree(search: Search, end: i32, appraisals: Vec<f64>): i32 {
  return appraise(search, search.tree.root, search.tree.root.end, end, appraisals);
}

function appraise(search: Search, node: Node, start: i32, end: i32, appraisals: Vec<f64>): i32 {
  const tree = search.tree;
  const tally = search.splitter.tally;
  appraisals[Appraisal.Terms] = node.split.size;
  appraisals[Appraisal.Loss] = search.lossAsLeaf(node);
  const entry = search.splitter.entries[0];
  let heldOutLoss: f64 = 0;
  for (let at = start; at < end; at++) {
    entry.read(tree.table, tree.rows[at]);
    heldOutLoss += tally.leafLoss.costOf(tally.leaf(1), entry);
  }
  appraisals[Appraisal.HeldOutLoss] = heldOutLoss;
  if (node.isLeaf) return 1;
  const middle = tree.partition(node.split, start, end);
  const before = 1 + appraise(search, node.left, start, middle, appraisals.from(Appraisal.Size));
  return before + appraise(search, node.right, middle, end, appraisals.from(before * Appraisal.Size));
}

/** Writes each group's constant and weights, for a tree that is one linear leaf. */
export function regressLeaf(search: Search, formulas: Vec<f64>): void {
  const table = search.tree.table;
  const tally = search.splitter.tally;
  const width = 1 + table.termCount;
  search.lossAsLeaf(search.tree.root);
  for (let group = 0; group < table.groupCount; group++) {
    const regression = tally.leafLoss.regression(tally.leaf(1), group);
    formulas[group * width] = regression.constant;
    formulas.from(group * width + 1).copy(regression.weights, table.termCount);
  }
}

export function createExactSolver(search: Search): ExactSolver {
  return new ExactSolver(search);
}

export function solveExactly(solver: ExactSolver, feature: i32, ceiling: f64, budget: f64): f64 {
  solver.budget = budget;
  return solver.solve(feature, ceiling);
}

export function wasCutShort(solver: ExactSolver): bool {
  return solver.budget < 0;
}
