// Turns a column that two tables share into coordinates that weigh alike in every column: a number in standard
// deviations of the target, and a category one-hot times √½, so that two categories lie 1 apart.
import { quote } from "../../../core/errors.ts";
import type { Column } from "../../../table/column.ts";
import { holdsTruths, numberReader } from "../../../table/numbers.ts";
import { Form } from "../../../table/numeral.ts";
import { foldName, truthOf } from "../../../table/spelling.ts";
import { cellError, type Table } from "../../../table/table.ts";
import { LARGEST_VALUE } from "../samples.ts";

/** Past this many categories, the rarest count as one. */
const MOST_LEVELS = 50;
/** A column with a greater share of numbers than this is one of numbers, and text in it is a mistake. */
const MOSTLY = 0.9;
/** A spread this small beside the values is rounding error. */
const NOISE = 1e-12;

export interface Side {
  table: Table;
  column: Column;
  /** Runs a step that reads the table, and says in any error which table that is. */
  within<Result>(step: () => Result): Result;
}

export type Sides = readonly [source: Side, target: Side];

/** What a table has in a column: a number's mean, or the share of the category that moves most. */
export interface Standing {
  mean?: number;
  share?: number;
  /** The share of the cells that are empty. */
  missing: number;
}

/** Each row is 0 on every axis of a column but one. The target's rows are counted on from the source's. */
export interface Coordinates {
  width: number;
  axes: Uint8Array;
  amounts: Float64Array;
}

export interface Encoded {
  type: "number" | "category";
  /** A number has an axis for its values, and then one for empty cells if it has any. */
  coordinates: Coordinates;
  /** The category whose share moves most; null for the empty cell. */
  category?: string | null;
  source: Standing;
  target: Standing;
}

/** Gives nothing for ids and free text, where most rows are a category of their own. */
export function encodeColumn(sides: Sides, asCategory: boolean): Encoded | undefined {
  let [numerals, texts] = [0, 0];
  for (const { column } of sides) {
    for (let row = 0; row < column.length; row++) {
      const form = column.form(row);
      if (form === Form.Text) texts++;
      else if (form !== Form.Missing) numerals++;
    }
  }
  const truths = sides.some(({ column }) => holdsTruths(column));
  const isNumber = !asCategory && !truths && numerals > MOSTLY * (numerals + texts);
  return isNumber ? encodeNumbers(sides) : encodeCategories(sides, asCategory);
}

function encodeNumbers(sides: Sides): Encoded {
  const [source, target] = sides.map((side) => side.within(() => readNumbers(side)));
  const all = source.concat(target);
  const pooled = moments(all);
  const reference = moments(target);
  const centre = reference.mean ?? pooled.mean ?? 0;
  const scale = reference.deviation || pooled.deviation || 1;
  const coordinates = {
    width: pooled.missing > 0 ? 2 : 1,
    axes: new Uint8Array(all.map((value) => Number(Number.isNaN(value)))),
    amounts: new Float64Array(
      all.map((value) => (Number.isNaN(value) ? 1 : bounded((value - centre) / scale))),
    ),
  };
  const standing = ({ mean, missing }: Standing): Standing => ({ mean, missing });
  return { type: "number", coordinates, source: standing(moments(source)), target: standing(reference) };
}

function readNumbers({ table, column }: Side): number[] {
  const read = numberReader(table, column);
  return Array.from({ length: column.length }, (_, row) => {
    const amount = read(row);
    if (Math.abs(amount) <= LARGEST_VALUE || column.form(row) === Form.Missing) return amount;
    const fault = Number.isNaN(amount) ? "which is not a finite number" : `which is beyond ±${LARGEST_VALUE}`;
    const advice = `Correct it, or give ${quote(column.name)} to --category or --ignore.`;
    throw cellError(table, column, row, `${fault}. ${advice}`);
  });
}

function moments(cells: readonly number[]): Standing & { deviation: number } {
  const values = cells.filter((cell) => !Number.isNaN(cell));
  const missing = 1 - values.length / cells.length;
  if (values.length === 0) return { missing, deviation: 0 };
  const [origin] = values;
  const mean = origin + values.reduce((sum, value) => sum + (value - origin), 0) / values.length;
  const deviation = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  return { mean, missing, deviation: deviation > NOISE * Math.abs(mean) ? deviation : 0 };
}

/** One column's values can dwarf the other's deviation by more than a square can hold. */
function bounded(value: number): number {
  return Math.max(-LARGEST_VALUE, Math.min(LARGEST_VALUE, value));
}

interface Level {
  name: string | null;
  counts: [source: number, target: number];
}

function encodeCategories(sides: Sides, declared: boolean): Encoded | undefined {
  const byKey = new Map<unknown, Level>();
  const levelOfRow = sides.flatMap(({ column }, side) => {
    const levelAt = (row: number): Level => {
      const key = categoryKey(column, row);
      const level = byKey.get(key) ?? { name: key === null ? null : column.text(row), counts: [0, 0] };
      byKey.set(key, level);
      return level;
    };
    const byText = new Map(Array.from(column.distinct(), ([text, row]) => [text, levelAt(row)]));
    return Array.from({ length: column.length }, (_, row) => {
      const level = byText.get(column.text(row)) as Level;
      level.counts[side]++;
      return level;
    });
  });
  const sizes = sides.map(({ column }) => column.length);
  if (!declared && byKey.size > Math.max(MOST_LEVELS, Math.max(...sizes) / 2)) return undefined;

  const share = (level: Level | undefined, side: number): number => (level?.counts[side] ?? 0) / sizes[side];
  const weight = (level: Level): number => share(level, 0) + share(level, 1);
  const move = (level: Level): number => Math.abs(share(level, 0) - share(level, 1));
  const levels = [...byKey.values()].sort((a, b) => weight(b) - weight(a));
  const places = new Map(levels.map((level, rank) => [level, Math.min(rank, MOST_LEVELS - 1)]));
  const coordinates = {
    width: Math.min(levels.length, MOST_LEVELS),
    axes: new Uint8Array(levelOfRow.map((level) => places.get(level) ?? 0)),
    amounts: new Float64Array(levelOfRow.length).fill(Math.SQRT1_2),
  };
  const mover = levels.reduce((most, level) => (move(level) > move(most) ? level : most));
  const [source, target] = [0, 1].map((side) => ({
    share: share(mover, side),
    missing: share(byKey.get(null), side),
  }));
  return { type: "category", coordinates, category: mover.name, source, target };
}

/** The same for two spellings of a category, such as Own and own, 2 and 2.0, or yes and True. */
function categoryKey(column: Column, row: number): string | number | null {
  const form = column.form(row);
  if (form === Form.Missing) return null;
  const text = column.text(row);
  return form === Form.Text ? (truthOf(text) ?? foldName(text)) : column.amount(row);
}
