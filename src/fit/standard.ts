import { quote } from "../core/errors.ts";
import { columnError } from "./columns.ts";

/** The units in which a column has mean 0 and variance 1. */
export interface Standard {
  centre: number;
  spread: number;
}

/** Passes over missing entries. A column that does not vary has the spread 1. */
export function standardOf(entries: Float64Array, name: string): Standard {
  const amounts = entries.filter((entry) => !Number.isNaN(entry));
  if (amounts.every((amount) => amount === amounts[0])) return { centre: amounts[0] ?? 0, spread: 1 };
  const centre = amounts.reduce((sum, amount) => sum + amount, 0) / amounts.length;
  const spread = Math.sqrt(amounts.reduce((sum, amount) => sum + (amount - centre) ** 2, 0) / amounts.length);
  if (spread > 0 && spread < Infinity) return { centre, spread };
  const size = spread === 0 ? "small" : "large";
  throw columnError(name, `${quote(name)} has numbers too ${size} to compute with. Check its units.`);
}
