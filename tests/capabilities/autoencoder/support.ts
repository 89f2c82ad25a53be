import { load } from "../../../src/index.ts";
import * as training from "../../../src/train/index.ts";
import { simulate, toCsv } from "../../fit/tables.ts";

/** Three tight groups. A row's group settles its colour, and nearly settles its numbers. */
export const groups = (count, seed = 1) =>
  simulate(
    count,
    ({ normal, row }) => ({
      x: Number((10 * (row % 3) + normal()).toFixed(3)),
      y: Math.round(40 * (row % 3 === 1) + 3 * normal()),
      colour: ["red", "green", "blue"][row % 3],
    }),
    seed,
  );

export async function fitted(rows, options = {}) {
  const warnings = [];
  const bytes = await training.fit({
    method: "forest-autoencoder",
    data: toCsv(rows),
    dimensions: 4,
    onWarning: (message) => warnings.push(message),
    ...options,
  });
  return { ...(await load(bytes)), bytes, warnings };
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const DECODERS = ["neighbours", "relabelling", "lasso"];
