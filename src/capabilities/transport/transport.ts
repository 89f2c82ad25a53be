import { levelOf } from "../../core/level.ts";
import { createRandom } from "../../core/random.ts";
import { validate } from "../../core/validate.ts";
import { Arena } from "../../kernel/arena.ts";
import { Kernel } from "../../kernel/kernel.ts";
import { drawingSteps, randomDirections } from "./directions.ts";
import { ComparisonKernel, type Shape } from "./kernel.ts";
import {
  DEFAULT_DIRECTIONS,
  type TransportAnswer,
  type TransportRequest,
  transportRequestSchema,
} from "./request.ts";
import { checkSize, copyRows, shapeOf, unitVectors } from "./samples.ts";

/** An instance cannot shrink, so one that has grown past this is not kept for the next call. */
const MOST_BYTES_KEPT = 32 * 2 ** 20;

/** The steps that a row takes along one direction: for each column, to be sorted, and for a confidence limit. */
const STEPS = { column: 0.3, sorting: 20, limit: 20 };
/** The bytes for each number of a row or a direction, with its copies, and for the rest of a row. */
const BYTES = { number: 20, row: 200 };

let idle: Arena | undefined;

/**
 * The squared sliced 2-Wasserstein distance between two samples, and each source row's share of it.
 *
 * @example
 * const { distance, rowScores } = await transport({ source: [[0], [1]], target: [[0], [3]], directions: [[1]] });
 * console.log(distance, rowScores); // 2 [0, 2]
 */
export async function transport(request: TransportRequest): Promise<TransportAnswer> {
  const arena = idle ?? new Arena(await Kernel.create());
  idle = undefined;
  try {
    arena.reset();
    return measure(compare(request, arena).comparison, levelOf(request));
  } finally {
    if (arena.kernel.call.memory.buffer.byteLength <= MOST_BYTES_KEPT) idle = arena;
  }
}

/** Checks a request, and writes its rows and directions into an arena. */
export function compare(
  request: TransportRequest,
  arena: Arena,
): { comparison: ComparisonKernel; shape: Shape; vectors: Float64Array } {
  const { source, target, directions = DEFAULT_DIRECTIONS, seed = 0 } = checked(request);
  const shape = shapeOf(source, target);
  const { width } = shape;
  checkSize(shape, countOf(directions));
  const vectors =
    typeof directions === "number"
      ? randomDirections(directions, width, createRandom(seed))
      : unitVectors(directions, width);
  const comparison = new ComparisonKernel(arena, shape, vectors);
  copyRows(source, "source", width, comparison.source.view);
  copyRows(target, "target", width, comparison.target.view);
  return { comparison, shape, vectors };
}

/** What a request will take, in steps of about a nanosecond and in bytes. */
export function transportWork(request: TransportRequest): { steps: number; bytes: number } {
  const { source, target, directions = DEFAULT_DIRECTIONS } = checked(request);
  const { sourceRows, targetRows, width } = shapeOf(source, target);
  const [rows, count] = [sourceRows + targetRows, countOf(directions)];
  const rowSteps = STEPS.column * width + STEPS.sorting + (levelOf(request) === undefined ? 0 : STEPS.limit);
  return {
    steps: count * (rows * rowSteps + drawingSteps(width)),
    bytes: BYTES.number * width * (rows + count) + BYTES.row * rows,
  };
}

export function measure(comparison: ComparisonKernel, level?: number): TransportAnswer {
  return answerOf(comparison, comparison.measure(level && 1 - level), level);
}

/** The answer of a comparison that has just been measured. */
export function answerOf(comparison: ComparisonKernel, distance: number, level?: number): TransportAnswer {
  const answer = { distance, rowScores: comparison.rowScores.toArray() };
  if (level === undefined) return answer;
  const { limit } = comparison;
  return { ...answer, upperLimit: Number.isFinite(limit.value) ? limit : null };
}

function checked(request: unknown): TransportRequest {
  return validate(transportRequestSchema, request, "invalid-request", "the request");
}

function countOf(directions: number | readonly unknown[]): number {
  return typeof directions === "number" ? directions : directions.length;
}
