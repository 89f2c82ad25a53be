// Ordered search (Hase, Xie and Bansal 2021, §6.2). A quarter of the budget fits a weight to each feature, so that a
// set's loss is about the sum of its weights, and the rest scores the sets in the order of those sums.
import { Vec } from "../core/memory";
import { Sorter } from "../core/sort";
import { RankedSets } from "./ranked-sets";
import { SetSearch } from "./set-search";

const FITTING_SHARE: f64 = 0.25;
const PASSES = 12;

export function searchInOrder(search: SetSearch): void {
  const arena = search.arena;
  const mostSets = i32(min<f64>(search.budget, search.total));
  const weights = fitWeights(search, i32(ceil(FITTING_SHARE * mostSets)));
  const features = arena.vec<i32>(search.featureCount);
  Sorter.create(arena, search.featureCount).rank(weights, features, search.featureCount);

  const ranked = RankedSets.create(arena, weights, search.featureCount, search.size, mostSets);
  const set = arena.vec<i32>(search.size);
  for (let taken = 0; taken < mostSets && !search.isOver; taken++) {
    ranked.takeNext(set);
    for (let i = 0; i < search.size; i++) set[i] = features[set[i]];
    if (search.claim(search.keyOf(set))) search.score(set);
  }
}

/** Least squares on up to `count` random sets, by Kaczmarz's method with a step that shrinks. */
function fitWeights(search: SetSearch, count: i32): Vec<f64> {
  const size = search.size;
  const order = search.createOrder();
  const sets = search.arena.vec<i32>(count * size);
  const losses = search.arena.vec<f64>(count);
  let drawn = 0;
  let sum: f64 = 0;
  for (; drawn < count && search.draw(order); drawn++) {
    sets.from(drawn * size).copy(order, size);
    losses[drawn] = search.score(order);
    sum += losses[drawn];
  }

  const weights = search.arena.vec<f64>(search.featureCount);
  for (let pass = 1; pass <= PASSES; pass++) {
    for (let sample = 0; sample < drawn; sample++) {
      const set = sets.from(sample * size);
      let residual = losses[sample] - sum / drawn;
      for (let i = 0; i < size; i++) residual -= weights[set[i]];
      const step = residual / (f64(size) * pass);
      for (let i = 0; i < size; i++) weights[set[i]] += step;
    }
  }
  return weights;
}
