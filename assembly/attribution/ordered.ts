// Ordered search (Hase, Xie and Bansal 2021, §6.2). A quarter of the budget fits a weight to each feature, so that a
// set's loss is about the sum of its weights, and the rest scores the sets in the order of those sums.
import { Vec } from "../core/memory";
import { Sorter } from "../core/sort";
import { RankedSets } from "./ranked-sets";
import { Trials } from "./trials";

const FITTING_SHARE: f64 = 0.25;
const PASSES = 12;

export function searchInOrder(trials: Trials): void {
  const arena = trials.arena;
  const mostSets = i32(min<f64>(trials.budget, trials.total));
  const weights = fitWeights(trials, i32(ceil(FITTING_SHARE * mostSets)));
  const features = arena.vec<i32>(trials.featureCount);
  Sorter.create(arena, trials.featureCount).rank(weights, features, trials.featureCount);

  const ranked = RankedSets.create(arena, weights, trials.featureCount, trials.size, mostSets);
  const set = arena.vec<i32>(trials.size);
  for (let taken = 0; taken < mostSets && !trials.isOver; taken++) {
    ranked.takeNext(set);
    for (let i = 0; i < trials.size; i++) set[i] = features[set[i]];
    if (trials.claim(trials.keyOf(set))) trials.score(set);
  }
}

/** Least squares on up to `count` random sets, by Kaczmarz's method with a step that shrinks. */
function fitWeights(trials: Trials, count: i32): Vec<f64> {
  const size = trials.size;
  const order = trials.createOrder();
  const sets = trials.arena.vec<i32>(count * size);
  const losses = trials.arena.vec<f64>(count);
  let drawn = 0;
  let sum: f64 = 0;
  for (; drawn < count && trials.draw(order); drawn++) {
    sets.from(drawn * size).copy(order, size);
    losses[drawn] = trials.score(order);
    sum += losses[drawn];
  }

  const weights = trials.arena.vec<f64>(trials.featureCount);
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
