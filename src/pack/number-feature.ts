import { list, quote } from "../core/errors.ts";
import { LEAST_SCALE, MOST_SCALE, type NumberFeature } from "../table/feature.ts";
import { infiniteEntry, isInfinite } from "../table/infinity.ts";
import { holdsTruths, numberReader } from "../table/numbers.ts";
import { Form } from "../table/numeral.ts";
import { cellError } from "../table/table.ts";
import { type Declared, declarationError } from "./features-file.ts";
import type { BoundFeature, Slot, Warn } from "./slot.ts";
import { decimalStep, spread, suspectCodes } from "./statistics.ts";

type Inferred = Pick<NumberFeature, "min" | "max" | "step" | "scale">;

/** Every subset of this many codes is tried, to find those that a written scale was inferred with. */
const MOST_CODES_TRIED = 5;

/** A feature that goes into the model as it is. */
export function bindNumber(slot: Slot, warn: Warn): BoundFeature {
  const { name, data, uses } = slot;
  const declared = declare(slot);
  if (!data) {
    const inferred = uses.some(({ whole }) => whole === "boolean") ? { min: 0, max: 1, scale: 1 } : {};
    return {
      feature: describe(name, withoutDistorted(declared, undefined, warn), inferred),
      constant: false,
    };
  }

  const readCell = cellReader(slot, data);
  const values = sortedValues(readCell, data.table.rowCount);
  const amounts = without(values, declared.special);
  if (amounts.length === 0)
    warn(`The table has no amounts for ${quote(name)}, so nothing is inferred for it.`);
  const inferred = infer(amounts);
  const feature = describe(name, withoutDistorted(declared, values, warn), inferred);
  const { missing } = declared;
  return {
    feature,
    read: missing ? (row) => (missing.includes(readCell(row)) ? Number.NaN : readCell(row)) : readCell,
    constant: feature.min === feature.max && inferred.min === inferred.max,
    suspects: slot.declared?.special ? [] : suspectCodes(amounts),
  };
}

/** What features says, with every code among the special ones. An input that takes no fractions is an integer. */
function declare({ name, uses, declared: given = { name }, missing: everywhere }: Slot): Declared {
  const missing = [...new Set([...(given.missing ?? []), ...(everywhere === undefined ? [] : [everywhere])])];
  const codes = [...(given.special ?? []), ...Object.keys(given.specialNames ?? {}).map(Number), ...missing];
  const declared = {
    ...given,
    special: codes.length > 0 ? [...new Set(codes)] : given.special,
    missing: missing.length > 0 ? missing : undefined,
  };
  if (!uses.some(({ whole }) => whole)) return declared;
  if (!Number.isInteger(declared.step ?? 1)) {
    const message = `The model takes ${quote(name)} as an integer, but its step is ${declared.step}. Give a whole step.`;
    throw declarationError(name, "step", message);
  }
  return { ...declared, type: "integer" };
}

function cellReader(
  { declared, uses, takesInfinity }: Slot,
  { table, column }: NonNullable<Slot["data"]>,
): (row: number) => number {
  const hint = uses.some(({ whole }) => whole) ? { ...declared, type: "integer" } : declared;
  const firstText = holdsTruths(column) ? undefined : column.firstRow(Form.Text);
  for (let row = firstText ?? Infinity; row < table.rowCount; row++) {
    if (column.form(row) !== Form.Text || (takesInfinity && infiniteEntry(column.text(row)))) continue;
    throw cellError(table, column, row, `but the model takes a number. ${adviceOn(column.text(row))}`);
  }
  const read = numberReader(table, column, hint);
  return firstText === undefined ? read : (row) => infiniteEntry(column.text(row)) ?? read(row);
}

function adviceOn(text: string): string {
  if (infiniteEntry(text))
    return "Only trees from a model file can be given infinity. Write the value that it was trained on.";
  if (text.endsWith("%")) return "Write it on the scale that the model was trained on, without the % sign.";
  return 'Correct the cell, or if the column is a category, list its "categories" in features in the order of their codes.';
}

/** Those that are finite. */
function sortedValues(read: (row: number) => number, count: number): Float64Array {
  const values = new Float64Array(count);
  let length = 0;
  for (let row = 0; row < count; row++) {
    const value = read(row);
    // Adding 0 turns -0 into 0.
    if (!Number.isNaN(value) && !isInfinite(value)) values[length++] = value + 0;
  }
  return values.subarray(0, length).sort();
}

function without(values: Float64Array, codes: readonly number[] = []): Float64Array {
  return codes.length === 0 ? values : values.filter((value) => !codes.includes(value));
}

function infer(amounts: Float64Array): Inferred {
  const [min, max] = [amounts.at(0), amounts.at(-1)];
  return { min, max, scale: scaleOf(amounts), step: min === undefined ? undefined : decimalStep(amounts) };
}

/** A constant has no spread. It is fixed, so any scale will do. */
function scaleOf(amounts: Float64Array): number {
  return amounts.at(0) === amounts.at(-1) ? 1 : Math.min(Math.max(spread(amounts), LEAST_SCALE), MOST_SCALE);
}

/**
 * A features file that was written before its codes were listed has a bound that is a code, and a scale that was
 * inferred with the codes among the amounts. Those are dropped, to be inferred again.
 */
function withoutDistorted(declared: Declared, values: Float64Array | undefined, warn: Warn): Declared {
  const { name, special = [], scale } = declared;
  const stale: (keyof Declared)[] = (["min", "max"] as const).filter((end) =>
    special.some((code) => code === declared[end]),
  );
  if (values && scale !== undefined && special.length > 0 && scale !== scaleOf(without(values, special))) {
    const listedBefore = subsetsOf(
      special.filter((code) => values.includes(code)).slice(0, MOST_CODES_TRIED),
    );
    if (listedBefore.some((codes) => scale === scaleOf(without(values, codes)))) stale.push("scale");
  }
  if (stale.length === 0) return declared;
  const outcome = values ? "inferred again without them" : "left out";
  warn(
    `In features, ${list(stale)} of ${quote(name)} came from taking its codes for amounts, and ${stale.length > 1 ? "were" : "was"} ${outcome}.`,
  );
  return { ...declared, ...Object.fromEntries(stale.map((field) => [field, undefined])) };
}

function subsetsOf(items: readonly number[]): number[][] {
  return items.reduce<number[][]>(
    (subsets, item) => subsets.flatMap((subset) => [subset, [...subset, item]]),
    [[]],
  );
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
    specialNames: declared.specialNames,
    missing: declared.missing,
  };
  return Object.assign(
    feature,
    Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)),
  );
}
