// How far one table has drifted from another, in which columns and rows, and how far chance alone would go.

import { levelOf } from "../../../core/level.ts";
import { createRandom, type Random } from "../../../core/random.ts";
import { Arena } from "../../../kernel/arena.ts";
import { Kernel } from "../../../kernel/kernel.ts";
import { randomDirections } from "../directions.ts";
import { ComparisonKernel } from "../kernel.ts";
import { DEFAULT_DIRECTIONS, type Settings, type TransportAnswer } from "../request.ts";
import { checkSize } from "../samples.ts";
import { measure } from "../transport.ts";
import type { Samples, SharedColumn } from "./columns.ts";

/** Two tables from one source pass all of these once in 20 times. */
export const DEFAULT_SPLITS = 19;

/** The rows of both tables, dealt into a source and a target of the tables' own sizes. */
type Split = readonly [source: number[], target: number[]];

export interface ColumnDrift extends Omit<SharedColumn, "coordinates"> {
  /** The squared 2-Wasserstein distance along each of this column's axes, summed. */
  distance: number;
  chance?: number;
}

export interface Drift extends TransportAnswer {
  splits: number;
  /** The greatest distance among that many random splits. */
  chance?: number;
  /** The one that passes its own chance by most comes first. */
  columns: ColumnDrift[];
}

export async function measureDrift(
  samples: Samples,
  columns: readonly SharedColumn[],
  { directions = DEFAULT_DIRECTIONS, seed = 0, splits, ...rest }: Settings & { splits: number },
  onProgress: (done: number, total: number) => void,
): Promise<Drift> {
  const [sourceRows, targetRows] = samples.map(({ table }) => table.rowCount);
  const width = columns.reduce((sum, { coordinates }) => sum + coordinates.width, 0);
  const shape = { sourceRows, targetRows, width };
  checkSize(shape, directions);
  const random = createRandom(seed);
  const arena = new Arena(await Kernel.create());
  const line = new ComparisonKernel(arena, { ...shape, width: 1 }, [1]);
  const whole = new ComparisonKernel(arena, shape, randomDirections(directions, width, random));

  // Draws of 0 give every row to the source until it is full, which is the tables as they are.
  const actual = deal(sourceRows, targetRows, () => 0);
  const answer = measure(fill(whole, columns, actual), levelOf(rest));
  const drifts: ColumnDrift[] = columns.map((column) => {
    const { coordinates: _, ...facts } = column;
    return { ...facts, distance: columnDistance(line, column, actual) };
  });

  let chance: number | undefined;
  for (let done = 0; done < splits; done++) {
    const split = deal(sourceRows, targetRows, random);
    chance = Math.max(chance ?? 0, fill(whole, columns, split).measure());
    for (const [at, drift] of drifts.entries()) {
      drift.chance = Math.max(drift.chance ?? 0, columnDistance(line, columns[at], split));
    }
    onProgress((done + 1) * (sourceRows + targetRows), splits * (sourceRows + targetRows));
  }
  const excess = ({ distance, chance = 0 }: ColumnDrift): number => distance - chance;
  return { ...answer, splits, chance, columns: drifts.sort((a, b) => excess(b) - excess(a)) };
}

/** Every split is as likely as any other, and keeps the rows in order (Knuth's selection sampling). */
function deal(sourceRows: number, targetRows: number, random: Random): Split {
  const [source, target]: Split = [[], []];
  const total = sourceRows + targetRows;
  for (let row = 0; row < total; row++) {
    (random() * (total - row) < sourceRows - source.length ? source : target).push(row);
  }
  return [source, target];
}

function fill(
  comparison: ComparisonKernel,
  columns: readonly SharedColumn[],
  split: Split,
): ComparisonKernel {
  for (const [side, { view }] of [comparison.source, comparison.target].entries()) {
    let start = 0;
    view.fill(0);
    for (const row of split[side]) {
      for (const { coordinates } of columns) {
        view[start + coordinates.axes[row]] = coordinates.amounts[row];
        start += coordinates.width;
      }
    }
  }
  return comparison;
}

/** Along an axis with one amount besides 0, the distance is that amount squared times the change in its share. */
function columnDistance(line: ComparisonKernel, { type, coordinates }: SharedColumn, split: Split): number {
  const { width, axes, amounts } = coordinates;
  const [source, target] = split.map((rows) => {
    const counts = new Float64Array(width);
    for (const row of rows) counts[axes[row]]++;
    return counts.map((count) => count / rows.length);
  });
  const changes = source.map((share, axis) => Math.abs(share - target[axis]));
  if (type === "category") return changes.reduce((sum, change) => sum + change) / 2;

  for (const [side, { view }] of [line.source, line.target].entries()) {
    let place = 0;
    for (const row of split[side]) view[place++] = axes[row] === 0 ? amounts[row] : 0;
  }
  return line.measure() + (changes[1] ?? 0);
}
