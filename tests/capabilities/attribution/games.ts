// Shapley values and best sets by their definitions.

import { expect } from "vitest";
import { load } from "../../../src/index.ts";
import { classCount } from "../../../src/kernel/layout.ts";
import { encodeBundle } from "../../../src/library/bundles.ts";
import { assemble } from "../../../src/pack/assemble.ts";
import { RowCodec } from "../../../src/table/row-codec.ts";

export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const mean = (values) => sum(values) / values.length;
export const near = (values, digits = 10) => values.map((value) => expect.closeTo(value, digits));

export const subsets = (items, size) =>
  size === 0
    ? [[]]
    : items.flatMap((item, i) => subsets(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));

/** `worth` gives the value of a list of players. */
export function shapleyValues(players, worth) {
  return players.map((player) => {
    const others = players.filter((other) => other !== player);
    const gain = (known) => worth([...known, player]) - worth(known);
    return mean(players.map((_, size) => mean(subsets(others, size).map(gain))));
  });
}

/** An instance with only the known features its own. */
export const mix = (instance, filler, known) =>
  Object.fromEntries(
    Object.keys(instance).map((name) => [name, (known.includes(name) ? instance : filler)[name]]),
  );

/** Loads a compiled model as if it had been packed with these instances for its table. */
export async function openModel(model, features, table) {
  const classes = Array.from({ length: classCount(model) }, (_, k) => `class ${k}`);
  const codec = new RowCodec(features);
  const rows = table && {
    count: table.length,
    read: (row, into) => codec.encode(codec.order(table[row], "row"), into, "row"),
  };
  const schema = { features, ...(classes.length > 0 && { classes }), constraints: {} };
  const bytes = await encodeBundle(
    await assemble(schema, model, rows, { source: {}, bindings: [] }, { steps: [] }),
  );
  return { bytes, ...(await load(bytes)) };
}
