// Public tables, each split five ways into rows to fit and rows to hold out.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Instance } from "elsewise";
import { cached, readJson } from "./cache.ts";
import { PYTHON_SOURCE, python } from "./python.ts";

export const TABLES = [
  ...["australian", "contraceptive", "german", "heart", "housevotes", "ionosphere"],
  ...["mammographic", "sonar", "tic-tac-toe", "vehicle", "wdbc", "wine"],
];

export interface Split {
  /** The rows to fit as CSV, with the class in the column "label". */
  data: Buffer;
  /** The held-out rows, and CART's accuracy on them by depth. */
  instances: Instance[];
  labels: string[];
  cart: Record<number, number>;
}

export function readSplit(table: string, split: number): Split {
  const folder = cached("trees", [`${PYTHON_SOURCE}/make_trees.py`], (into) =>
    python("make_trees.py", [into, ...TABLES]),
  );
  const path = join(folder, `${table}-${split}`);
  return { data: readFileSync(`${path}.csv`), ...readJson<Omit<Split, "data">>(`${path}.json`) };
}
