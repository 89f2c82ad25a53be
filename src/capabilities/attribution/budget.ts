// Which search a request gets, and how many sets it may score. A step takes about a nanosecond.

import { GRADIENT_COST } from "../../../assembly/attribution/abi.ts";
import { Family } from "../../../assembly/core/abi.ts";
import type { Bundle } from "../../bundle/bundle.ts";
import { ElsewiseError, quote } from "../../core/errors.ts";
import { type FlatModel, familyOf, treesOf } from "../../kernel/layout.ts";
import { MAX_EFFORT } from "../recourse/request.ts";
import { chooseRemoval, type Removal } from "./removal.ts";
import type { AttributeRequest, SearchName } from "./request.ts";

const DEFAULT_SIZE = 3;
/** At an effort of 1: the work, and the sets that even the slowest model is given. */
const DEFAULT_STEPS = 4_000_000;
const LEAST_SETS = 500;
/** A search that remembers its sets takes up to this many bytes for each, and so many at most. */
const BYTES_PER_SET = 112;
const MOST_REMEMBERED = 2_000_000;

const STEPS = { set: 100, member: 10, row: 40, score: 10, feature: 8, level: 4, weight: 0.5, swap: 1 };

export interface Budget {
  search: SearchName;
  removal: Removal;
  size: number;
  /** How many sets have that size, and how many may be scored. */
  total: number;
  sets: number;
  steps: number;
  bytes: number;
}

export function planSearch(bundle: Bundle, model: FlatModel, request: AttributeRequest): Budget {
  const width = bundle.features.length;
  const { size = Math.min(DEFAULT_SIZE, width), effort = 1 } = request;
  if (size > width) {
    const message = `size must be at most ${width}, the number of features, but is ${size}.`;
    throw new ElsewiseError("invalid-request", "size", message);
  }
  const removal = chooseRemoval(bundle, request);
  const total = countSets(width, size);
  const stepsPerSet = STEPS.set + removal.count * stepsPerRow(model, size);
  const setsPerEffort = Math.max(LEAST_SETS, DEFAULT_STEPS / stepsPerSet);
  const affordable = Math.ceil(effort * setsPerEffort);
  checkSearch(request.search, model, total > affordable ? total / setsPerEffort : undefined);

  const search =
    total === 1 ? "exhaustive" : (request.search ?? (total <= affordable ? "exhaustive" : "local"));
  const remembers = search !== "exhaustive";
  // Gradient search alone may score a set twice.
  const useful = search === "gradient" ? Infinity : search === "taylor" ? GRADIENT_COST * total : total;
  const sets = Math.min(affordable, useful, remembers ? MOST_REMEMBERED : Infinity);
  const swaps = search === "taylor" ? size * (width - size) : 0;
  const trees = model.forest.treeRoots.length;
  const bytesPerRow = 20 * width + 8 * trees + (width * trees) / 8;
  return {
    search,
    removal,
    size,
    total,
    sets,
    steps: sets * (stepsPerSet + STEPS.swap * swaps),
    bytes: removal.count * bytesPerRow + (remembers ? sets * (BYTES_PER_SET + size) : 0),
  };
}

/** `neededEffort` is what it would take to score every set, if that is more than the request has. */
function checkSearch(search: SearchName | undefined, model: FlatModel, neededEffort?: number): void {
  if ((search === "gradient" || search === "taylor") && !model.network) {
    const message = `The search ${quote(search)} needs a linear model or a neural network, and this model is made of trees. Choose "local" or "ordered", which serve any model.`;
    throw new ElsewiseError("unsupported-operation", "search", message);
  }
  if (search !== "exhaustive" || neededEffort === undefined) return;
  const remedy =
    neededEffort <= MAX_EFFORT ? `Give an effort of ${Math.ceil(neededEffort)}, or leave` : "Leave";
  const message = `The budget does not cover every set of this size. ${remedy} out search for a local one.`;
  throw new ElsewiseError("limit-exceeded", "search", message);
}

/** Exact while it is small enough to matter. */
function countSets(width: number, size: number): number {
  let count = 1;
  for (let taken = 1; taken <= Math.min(size, width - size); taken++)
    count = (count * (width - taken + 1)) / taken;
  return count;
}

/** What it takes to score a set against one filling row. */
function stepsPerRow(model: FlatModel, size: number): number {
  const { treeRoots, nodes } = treesOf(model);
  const width = model.forest.cutCounts.length;
  const depth = Math.log2(1 + nodes.length / (4 * Math.max(treeRoots.length, 1)));
  const walks = treeRoots.length * (1 + depth) * STEPS.level;
  const fixed = STEPS.row + STEPS.score * model.start.length + STEPS.member * size;
  // Only the trees in which a member turns the row are walked, and two rows part at about half of a path's tests.
  const turned = depth === 0 ? 0 : 1 - Math.exp((Math.log1p(-size / width) * depth) / 2);
  if (familyOf(model) === Family.Forest && !model.rowOffset) return fixed + walks * turned;
  const widths = [width, ...(model.network?.widths ?? [])];
  const weights = widths.reduce((sum, inputs, layer) => sum + inputs * (widths[layer + 1] ?? 0), 0);
  const sumsOnPaths = model.hyperplanes || model.linearLeaves ? 1 + Math.min(width, STEPS.feature) : 1;
  return fixed + STEPS.feature * width + STEPS.weight * weights + walks * sumsOnPaths;
}
