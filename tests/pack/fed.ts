// The models of tests/fixtures/feeding. Each one's own predictions are in the table, under its name.
import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { packed } from "./models.ts";

const fixture = (name) => readFileSync(`tests/fixtures/feeding/${name}`);

export const rows = Papa.parse(fixture("data.csv").toString(), {
  header: true,
  dynamicTyping: true,
  skipEmptyLines: true,
}).data;

export const pick = (row, names) => Object.fromEntries(names.map((name) => [name, row[name]]));

/** `change` gives fields that replace a row's own. */
export function optionsFor(file, options = {}, change = () => ({})) {
  const table = rows.map((row, at) => ({ ...row, ...change(row, at) }));
  // This model names no inputs, so its table has no other columns.
  const columns = file === "init_score.txt" ? ["age", "shift", "cards", "init_score"] : undefined;
  return { model: fixture(file), data: Papa.unparse(table, { columns }), ...options };
}

export const packFed = (...given) => packed(optionsFor(...given));
