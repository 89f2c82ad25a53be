// The two searches that learn nothing from the sets that they score.
import { Trials } from "./trials";

/** Every set, in lexical order. The budget must cover them. */
export function searchExhaustively(trials: Trials): void {
  const size = trials.size;
  const set = trials.createOrder();
  while (true) {
    trials.score(set);
    let place = size - 1;
    while (place >= 0 && set[place] === trials.featureCount - size + place) place--;
    if (place < 0) return;
    for (let feature = set[place] + 1; place < size; place++) set[place] = feature++;
  }
}

export function searchRandomly(trials: Trials): void {
  const order = trials.createOrder();
  while (trials.draw(order)) trials.score(order);
}
