import { quote } from "../core/errors.ts";
import { LEAST_SCALE, MOST_SCALE, type NumberFeature } from "../table/feature.ts";
import { holdsTruths, numberReader } from "../table/numbers.ts";
import { Form } from "../table/numeral.ts";
import { cellError } from "../table/table.ts";
import { type Declared, declarationError } from "./features-file.ts";
import type { BoundFeature, Slot, Warn } from "./slot.ts";
import { decimalStep, spread, suspectCodes } from "./statistics.ts";

type Inferred = Pick<NumberFeature, "min" | "max" | "step" | "scale">;

/** A feature that goes into the model as it is. */
export function bindNumber(slot: Slot, warn: Warn): BoundFeature {
  const { name, data, uses } = slot;
  const declared = declare(slot);
  if (!data) {
    const inferred = uses.some(({ whole }) => whole === "boolean") ? { min: 0, max: 1, scale: 1 } : {};
    return { feature: describe(name, declared, inferred), constant: false };
  }

  const { table, column } = data;
  const textRow = column.firstRow(Form.Text);
  if (textRow !== undefined && !holdsTruths(column)) {
    throw cellError(
      table,
      column,
      textRow,
      `but the model takes a number. ${adviceOn(column.text(textRow))}`,
    );
  }
  const read = numberReader(table, column, declared);
  const sorted = sortedAmounts(read, table.rowCount, new Set(declared.special));
  if (sorted.length === 0)
    warn(`The table has no amounts for ${quote(name)}, so nothing is inferred for it.`);

  const [min, max] = [sorted.at(0), sorted.at(-1)];
  // A constant has no spread. It is fixed, so any scale will do.
  const scale = min === max ? 1 : Math.min(Math.max(spread(sorted), LEAST_SCALE), MOST_SCALE);
  const feature = describe(name, declared, {
    min,
    max,
    scale,
    step: min === undefined ? undefined : decimalStep(sorted),
  });
  const suspects = declared.special ? [] : suspectCodes(sorted);
  return { feature, read, constant: feature.min === feature.max && min === max, suspects };
}

/** What features says, and for an input that takes no fractions, that it is an integer. */
function declare({ name, uses, declared = { name } }: Slot): Declared {
  if (!uses.some(({ whole }) => whole)) return declared;
  if (!Number.isInteger(declared.step ?? 1)) {
    const message = `The model takes ${quote(name)} as an integer, but its step is ${declared.step}. Give a whole step.`;
    throw declarationError(name, "step", message);
  }
  return { ...declared, type: "integer" };
}

function adviceOn(text: string): string {
  if (text.endsWith("%")) return "Write it on the scale that the model was trained on, without the % sign.";
  return 'Correct the cell, or if the column is a category, list its "categories" in features in the order of their codes.';
}

function sortedAmounts(read: (row: number) => number, count: number, special: Set<number>): Float64Array {
  const amounts = new Float64Array(count);
  let length = 0;
  for (let row = 0; row < count; row++) {
    const amount = read(row);
    // Adding 0 turns -0 into 0.
    if (!Number.isNaN(amount) && !special.has(amount)) amounts[length++] = amount + 0;
  }
  return amounts.subarray(0, length).sort();
}

/** Lays what is declared over what is inferred. An inferred bound gives way to a declared one that passes it. */
function describe(name: string, declared: Declared, inferred: Inferred): NumberFeature {
  const whole = inferred.step === 1 && Number.isInteger(declared.step ?? 1);
  const type = (declared.type ? declared.type === "integer" : whole) ? "integer" : "number";
  const feature: NumberFeature = { name, type };
  const { min, max } = inferred;
  const fields = {
    min: declared.min ?? (min === undefined ? min : Math.min(min, declared.max ?? min)),
    max: declared.max ?? (max === undefined ? max : Math.max(max, declared.min ?? max)),
    step: declared.step ?? (declared.type || whole ? undefined : inferred.step),
    scale: declared.scale ?? inferred.scale,
    special: declared.special,
  };
  return Object.assign(
    feature,
    Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)),
  );
}
