// Random search: sets drawn uniformly, none of them twice.
import { SetSearch } from "./set-search";

export function searchRandomly(search: SetSearch): void {
  const order = search.createOrder();
  while (search.draw(order)) search.score(order);
}
