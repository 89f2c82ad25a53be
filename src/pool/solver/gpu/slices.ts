// Projects a sample on a batch of directions, and sorts the projections on each, in single precision.
//
// The sort is a stable merge sort. A thread orders a short run by insertion, and then in each pass writes as long a
// piece of two merged runs, whose start in both it finds by bisection of their merge path.
import type { Gpu } from "./gpu.ts";
import { defineShader } from "./shader.ts";

const PIECE = 16;
/** A system resets a GPU that one dispatch holds for seconds, so a dispatch reads only so many numbers of points. */
const MOST_NUMBERS = 2 ** 22;

const PROJECT = defineShader({
  sizes: ["size", "width", "firstRow", "rowCount"],
  // Points lie column after column, so that neighbouring threads read neighbouring numbers.
  reads: { points: "f32", directions: "f32" },
  writes: { values: "f32", rows: "i32" },
  code: /* wgsl */ `
fn work(thread: i32) {
  let direction = thread / call.rowCount;
  let row = thread % call.rowCount;
  var sum = 0.0;
  for (var column = 0; column < call.width; column++) {
    sum += points[column * call.rowCount + row] * directions[direction * call.width + column];
  }
  values[direction * call.size + call.firstRow + row] = sum;
  rows[direction * call.size + call.firstRow + row] = call.firstRow + row;
}`,
});

const PIECES = /* wgsl */ `
/** Where a direction's projections start and end, and a piece of them. */
struct Piece { lineStart: i32, lineEnd: i32, start: i32, end: i32 }

fn pieceOf(thread: i32) -> Piece {
  let perLine = (call.size + ${PIECE - 1}) / ${PIECE};
  let line = thread / perLine * call.size;
  let start = line + thread % perLine * ${PIECE};
  return Piece(line, line + call.size, start, min(start + ${PIECE}, line + call.size));
}`;

const SORT_PIECES = defineShader({
  sizes: ["size"],
  reads: {},
  writes: { values: "f32", rows: "i32" },
  code: /* wgsl */ `${PIECES}
fn work(thread: i32) {
  let piece = pieceOf(thread);
  for (var next = piece.start + 1; next < piece.end; next++) {
    let value = values[next];
    let row = rows[next];
    var place = next;
    for (; place > piece.start && values[place - 1] > value; place--) {
      values[place] = values[place - 1];
      rows[place] = rows[place - 1];
    }
    values[place] = value;
    rows[place] = row;
  }
}`,
});

const MERGE = defineShader({
  sizes: ["size", "run"],
  reads: { values: "f32", rows: "i32" },
  writes: { mergedValues: "f32", mergedRows: "i32" },
  code: /* wgsl */ `${PIECES}
fn work(thread: i32) {
  let piece = pieceOf(thread);
  let earlier = (piece.start - piece.lineStart) % (2 * call.run);
  let first = piece.start - earlier;
  let middle = min(first + call.run, piece.lineEnd);
  let end = min(middle + call.run, piece.lineEnd);

  // How many of the earlier places the left run fills.
  var low = max(0, earlier - (end - middle));
  var high = min(earlier, middle - first);
  while (low < high) {
    let guess = (low + high) / 2;
    if (values[first + guess] <= values[middle + earlier - guess - 1]) { low = guess + 1; } else { high = guess; }
  }

  var left = first + low;
  var right = middle + earlier - low;
  for (var place = piece.start; place < piece.end; place++) {
    let takesLeft = right == end || (left < middle && values[left] <= values[right]);
    let taken = select(right, left, takesLeft);
    mergedValues[place] = values[taken];
    mergedRows[place] = rows[taken];
    left += i32(takesLeft);
    right += i32(!takesLeft);
  }
}`,
});

/** For one direction after another: the projections, least first, and the row of each. */
export interface Lines {
  values: GPUBuffer;
  rows: GPUBuffer;
}

/** A sample on a device. */
export class Slicer {
  readonly #gpu: Gpu;
  readonly #size: number;
  readonly #width: number;
  readonly #parts: { firstRow: number; rowCount: number; points: GPUBuffer }[] = [];
  readonly #lines: Lines[];

  /** Takes rows end to end, less a centre, and makes room for a batch of directions. */
  constructor(gpu: Gpu, sample: Float64Array, centre: Float64Array, batch: number) {
    const width = centre.length;
    const size = sample.length / width;
    const perPart = gpu.fitting(4 * width, MOST_NUMBERS / width);
    for (let firstRow = 0; firstRow < size; firstRow += perPart) {
      const rowCount = Math.min(perPart, size - firstRow);
      const points = new Float32Array(rowCount * width);
      for (let row = 0, at = firstRow * width; row < rowCount; row++) {
        for (let column = 0; column < width; column++)
          points[column * rowCount + row] = sample[at++] - centre[column];
      }
      this.#parts.push({ firstRow, rowCount, points: gpu.upload(points) });
    }
    this.#gpu = gpu;
    this.#size = size;
    this.#width = width;
    const allocate = (): GPUBuffer => gpu.allocate(4 * batch * size);
    this.#lines = [0, 1].map(() => ({ values: allocate(), rows: allocate() }));
  }

  /** Queues the work for the first `count` directions of a buffer, and says where it will end up. */
  slice(directions: GPUBuffer, count: number): Lines {
    const [gpu, size, width] = [this.#gpu, this.#size, this.#width];
    const pieces = count * Math.ceil(size / PIECE);
    let [lines, spare] = this.#lines;
    for (const part of this.#parts) {
      gpu.run(PROJECT, count * part.rowCount, { size, width, directions, ...part, ...lines });
    }
    gpu.run(SORT_PIECES, pieces, { size, ...lines });
    for (let run = PIECE; run < size; run *= 2) {
      gpu.run(MERGE, pieces, { size, run, ...lines, mergedValues: spare.values, mergedRows: spare.rows });
      [lines, spare] = [spare, lines];
    }
    return lines;
  }
}
