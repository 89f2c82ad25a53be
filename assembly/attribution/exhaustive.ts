// Exhaustive search: every set, in lexical order.
import { SetSearch } from "./set-search";

/** The budget must cover every set. */
export function searchExhaustively(search: SetSearch): void {
  const size = search.size;
  const set = search.createOrder();
  while (true) {
    search.score(set);
    let place = size - 1;
    while (place >= 0 && set[place] === search.featureCount - size + place) place--;
    if (place < 0) return;
    for (let feature = set[place] + 1; place < size; place++) set[place] = feature++;
  }
}
