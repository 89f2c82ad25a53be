// The columns of a table that hold what the user's own model made of its rows.
import { ElsewiseError, list, quote } from "../../core/errors.ts";
import type { Checked } from "../../kernel/layout.ts";
import type { Column } from "../../table/column.ts";
import { categoryFinder } from "../../table/matching.ts";
import { numberReader } from "../../table/numbers.ts";
import { Form } from "../../table/numeral.ts";
import { cellError, type Table } from "../../table/table.ts";
import { decimalStep } from "../statistics.ts";
import type { Scored } from "./sample.ts";

/** Libraries add in float32, in an order of their own. This is a share of the output, or of 1 for a probability. */
const TOLERANCE = 1e-5;

export interface OwnPredictions {
  kind: Checked["against"];
  /** Whether a row has one. */
  has(row: number): boolean;
  agrees(scored: Scored): boolean;
  /** The user's and the bundle's, as a message shows them. */
  show(scored: Scored): [own: string, packed: string];
  /** Where there is one number for a row: that, and whether another number is as good as it. */
  amount?(row: number): number;
  isNear(row: number, amount: number): boolean;
}

/** A value; the last class's probability; a probability for each class; or the class. */
export function readOwnPredictions(
  table: Table,
  columns: readonly Column[],
  classes?: readonly string[],
): OwnPredictions {
  const [first] = columns;
  const isWhole = (): boolean => stepOf(table, first) === 1;
  if (classes && columns.length === 1 && (first.firstRow(Form.Text) !== undefined || isWhole()))
    return ofClasses(table, first, classes);
  if (columns.length !== (classes?.length ?? 1) && !(columns.length === 1 && classes?.length === 2)) {
    const wanted = classes
      ? `one with the class, or one with the probability of each of ${list(classes)}`
      : "one with its value";
    const message = `For this model, predictions must name the columns that it gave: ${wanted}.`;
    throw new ElsewiseError("invalid-request", "predictions", message);
  }
  return ofAmounts(table, columns, classes ? "probabilities" : "values");
}

function ofAmounts(table: Table, columns: readonly Column[], kind: Checked["against"]): OwnPredictions {
  for (const column of columns) {
    const row = column.firstRow(Form.Text);
    if (row !== undefined)
      throw cellError(table, column, row, "where the model's prediction, a number, is wanted.");
  }
  const readers = columns.map((column) => amountReader(table, column));
  // What was saved with few decimals is held only to those.
  const rounding = Math.max(...columns.map((column) => stepOf(table, column) / 2));
  let floor = kind === "values" ? 0 : 1;
  if (kind === "values")
    for (let row = 0; row < table.rowCount; row++) floor += Math.abs(readers[0](row) || 0) / table.rowCount;
  const isClose = (own: number, other: number): boolean =>
    Math.abs(own - other) <= rounding + TOLERANCE * Math.max(Math.abs(own), floor);
  const compared = ({ outputs }: Scored): number[] => outputs.slice(-columns.length);
  const spell = (amounts: number[]): string =>
    amounts.map((amount) => Number(amount.toPrecision(6))).join(" / ");
  return {
    kind,
    has: (row) => readers.every((read) => !Number.isNaN(read(row))),
    agrees: (scored) => compared(scored).every((output, k) => isClose(readers[k](scored.row), output)),
    show: (scored) => [spell(readers.map((read) => read(scored.row))), spell(compared(scored))],
    amount: readers.length <= 2 ? readers.at(-1) : undefined,
    isNear: (row, amount) => isClose(readers[readers.length - 1](row), amount),
  };
}

function ofClasses(table: Table, column: Column, classes: readonly string[]): OwnPredictions {
  const [byName, byPlace] = [categoryFinder(classes), categoryFinder([...classes.keys()])];
  const cells = [...column.distinct()].filter(
    ([text, row]) => byName(text) !== undefined || column.form(row) !== Form.Missing,
  );
  // XGBoost predicts a class's place, whatever the label calls it.
  const find = cells.every(([text]) => byName(text) !== undefined) ? byName : byPlace;
  const stray =
    cells.find(([text]) => find(text) === undefined && byName(text) === undefined) ??
    cells.find(([text]) => find(text) === undefined);
  if (stray)
    throw cellError(table, column, stray[1], `which is none of the model's classes, ${list(classes)}.`);
  const places = new Map(cells.map(([text]) => [text, find(text)]));
  return {
    kind: "classes",
    has: (row) => places.has(column.text(row)),
    agrees: ({ row, top }) => places.get(column.text(row)) === top,
    show: ({ row, top }) => [quote(column.text(row)), quote(classes[top])],
    isNear: () => false,
  };
}

/** A point is a decimal mark here, as it is to the program that wrote it. */
export function amountReader(table: Table, column: Column): (row: number) => number {
  return numberReader(table, column, { step: 0.001 });
}

/** The last decimal that a column was rounded to, or 0. */
function stepOf(table: Table, column: Column): number {
  const read = amountReader(table, column);
  const amounts = Float64Array.from({ length: table.rowCount }, (_, row) => read(row));
  return decimalStep(amounts.filter((amount) => !Number.isNaN(amount)).sort()) ?? 0;
}
