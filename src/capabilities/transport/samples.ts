// Checks the rows of a request on their way into the kernel.
import { ElsewiseError, quote } from "../../core/errors.ts";
import type { Shape } from "./kernel.ts";
import type { Rows } from "./request.ts";

/** Far past any measurement, and low enough that no sum of squares overflows. */
export const LARGEST_VALUE = 1e100;
/** With the kernel's own arrays, these take up to 2 GB. */
const MAX_NUMBERS = 100_000_000;
const MAX_ROWS = 10_000_000;
/** Lets in a unit vector that was rounded to two decimals. */
const LENGTH_TOLERANCE = 0.01;

export function shapeOf(source: Rows, target: Rows): Shape {
  for (const [field, rows] of Object.entries({ source, target })) {
    if (rows.length === 0) throw fault(field, "is empty. Give it at least one row.");
  }
  const width = checkRow(source[0], "source", 0).length;
  if (width === 0) throw fault("source.0", "is empty. Give each row at least one number.");
  return { sourceRows: source.length, targetRows: target.length, width };
}

export function checkSize({ sourceRows, targetRows, width }: Shape, directionCount: number): void {
  const rows = sourceRows + targetRows;
  if (rows <= MAX_ROWS && (rows + directionCount) * width <= MAX_NUMBERS) return;
  const [found, mostRows, mostNumbers] = [rows, MAX_ROWS, MAX_NUMBERS].map((n) => n.toLocaleString("en"));
  const message = `The samples have ${found} rows of width ${width}, and with the directions are over the limit of ${mostRows} rows or ${mostNumbers} numbers. Give a random sample of the rows, or fewer directions.`;
  throw new ElsewiseError("limit-exceeded", "source", message);
}

/** Writes rows end to end. */
export function copyRows(rows: Rows, field: string, width: number, into: Float64Array): void {
  for (let index = 0; index < rows.length; index++) {
    const row = checkRow(rows[index], field, index);
    if (row.length !== width) {
      const found = `has length ${row.length}, but source.0 has length ${width}.`;
      throw fault(`${field}.${index}`, `${found} Give every row the same columns.`);
    }
    const copied = copyNumbers(row, into, index * width);
    if (copied < width) throw numberFault(`${field}.${index}.${copied}`, row[copied]);
  }
}

/** Stops at a value that is not fit, and gives how many came before it. */
function copyNumbers(row: ArrayLike<unknown>, into: Float64Array, start: number): number {
  const { length } = row;
  for (let column = 0; column < length; column++) {
    const value = row[column];
    if (typeof value !== "number" || !(Math.abs(value) <= LARGEST_VALUE)) return column;
    into[start + column] = value;
  }
  return length;
}

/** The vectors end to end, each of length exactly 1. */
export function unitVectors(directions: Rows, width: number): Float64Array {
  const vectors = new Float64Array(directions.length * width);
  copyRows(directions, "directions", width, vectors);
  for (let index = 0; index < directions.length; index++) {
    const vector = vectors.subarray(index * width, (index + 1) * width);
    const norm = Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0));
    if (Math.abs(norm - 1) > LENGTH_TOLERANCE) {
      const found = `must be a unit vector, but its norm is ${Number(norm.toPrecision(4))}.`;
      throw fault(`directions.${index}`, `${found} Scale it to 1, or give a count of random directions.`);
    }
    for (let column = 0; column < width; column++) vector[column] /= norm;
  }
  return vectors;
}

function checkRow(row: ArrayLike<unknown>, field: string, index: number): ArrayLike<unknown> {
  if (Array.isArray(row) || (ArrayBuffer.isView(row) && "length" in row)) return row;
  const advice = typeof row === "number" ? ` For one column, write [${row}].` : "";
  throw fault(`${field}.${index}`, `must be a list of numbers, but is ${quote(row)}.${advice}`);
}

function numberFault(field: string, value: unknown): ElsewiseError {
  return Number.isFinite(value)
    ? fault(field, `must be within ±${LARGEST_VALUE}, but is ${value}. Scale its column down.`)
    : fault(field, `must be a finite number, but is ${quote(value)}. Fill it in, or leave out its row.`);
}

function fault(field: string, message: string): ElsewiseError {
  return new ElsewiseError("invalid-request", field, `${field} ${message}`);
}
