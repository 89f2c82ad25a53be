// Shapley values, and the searches for a set of features.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Forest } from "../model/forest";
import { LinearForm } from "../model/linear-form";
import { Model } from "../model/model";
import { SetMethod } from "./abi";
import { searchExhaustively } from "./exhaustive";
import { searchByGradient } from "./gradient";
import { searchLocally } from "./local";
import { searchInOrder } from "./ordered";
import { searchRandomly } from "./random";
import { Removal } from "./removal";
import { SetSearch } from "./set-search";
import { ShapForest } from "./shap-forest";
import { searchByTaylor } from "./taylor";
import { TreeShap } from "./tree-shap";

/** Adds 1 to the cover of each leaf that the row last predicted is in. */
export function coverLatest(model: Model, covers: Vec<f64>): void {
  const forest = treesOf(model);
  for (let tree = 0; tree < forest.treeCount; tree++) {
    const leaf = forest.leafFrom(forest.roots[tree], cellsOf(model));
    covers[i32((leaf.ptr - forest.leafValues.ptr) / sizeof<f64>()) / forest.leafWidth] += 1;
  }
}

/** Adds the trees' mean for each score to `means`. */
export function createTreeShap(model: Model, covers: Vec<f64>, players: Vec<i32>, means: Vec<f64>): TreeShap {
  return new TreeShap(new ShapForest(treesOf(model), covers, players, means));
}

/** Explains the row last predicted. */
export function explainTrees(shap: TreeShap, model: Model, score: i32, values: Vec<f64>): void {
  shap.explain(cellsOf(model), score, values);
}

export function createLinearForm(model: Model): LinearForm {
  return new LinearForm(model);
}

/** Adds to `terms` a multiple of what each of a row's features adds to a score, and last of the constant. */
export function addLinearTerms(
  form: LinearForm,
  model: Model,
  row: Vec<f64>,
  score: i32,
  factor: f64,
  terms: Vec<f64>,
): void {
  const grid = model.forest.grid;
  for (let f = 0; f < grid.featureCount; f++) {
    const sloped = isNaN(row[f]) ? 0 : form.slope(f, score) * row[f];
    terms[f] += factor * (sloped + form.entry(f, grid.cellOf(f, row[f]), score));
  }
  terms[grid.featureCount] += factor * form.constant(score);
}

/** There are `total` sets of the size. The seed is a whole number. */
export function createSetSearch(
  arena: Arena,
  model: Model,
  instance: Vec<f64>,
  fillers: Vec<f64>,
  fillerCount: i32,
  size: i32,
  keeps: bool,
  total: f64,
  budget: i32,
  seed: f64,
): SetSearch {
  const removal = Removal.create(arena, model, instance, fillers, fillerCount, size, keeps);
  return SetSearch.create(arena, removal, total, budget, i64(seed));
}

/** Writes the best set that it finds and the model's own mean outputs for it. Gives how many sets it scored. */
export function searchSets(search: SetSearch, method: SetMethod, best: Vec<f64>, outputs: Vec<f64>): i32 {
  if (method === SetMethod.Exhaustive) searchExhaustively(search);
  else search.startRemembering();
  if (method === SetMethod.Local) searchLocally(search);
  else if (method === SetMethod.Ordered) searchInOrder(search);
  else if (method === SetMethod.Random) searchRandomly(search);
  else if (method === SetMethod.Gradient) searchByGradient(search);
  else if (method === SetMethod.Taylor) searchByTaylor(search);

  const removal = search.removal;
  removal.measure(search.best);
  outputs.copy(removal.means, removal.model.outputCount);
  for (let i = 0; i < search.size; i++) best[i] = search.best[i];
  return search.scored;
}

function treesOf(model: Model): Forest {
  const combinations = model.combinations;
  return combinations !== null ? combinations.forest : model.forest;
}

function cellsOf(model: Model): Vec<i32> {
  const combinations = model.combinations;
  return combinations !== null ? combinations.cells : model.cells;
}
