// The device projects and sorts in single precision, and the kernel adds up the costs in doubles.

import type { TransportAnswer, TransportRequest } from "../../../capabilities/transport/request.ts";
import { answerOf, compare, transport } from "../../../capabilities/transport/transport.ts";
import { levelOf } from "../../../core/level.ts";
import { Arena } from "../../../kernel/arena.ts";
import { Kernel } from "../../../kernel/kernel.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { Slicer } from "../gpu/slices.ts";
import type { Job, Listeners } from "./job.ts";

/** The most projections of a sample that are sorted at once, and the most directions. */
const MOST_PROJECTIONS = 2 ** 22;
const MOST_DIRECTIONS = 256;
/** The centre is the median of about this many rows. */
const CENTRE_ROWS = 101;
/** Floats have this precision between these sizes, which leave room for sums and products. */
const FLOAT = { epsilon: 2 ** -23, least: 1e-30, most: 1e30 };
/** The most that rounding may move a typical projection, as a share of the root of the distance. */
const TOLERANCE = 1e-4;

export function transportJob(input: unknown): Job {
  const request = input as TransportRequest;
  return {
    onCpu: () => transport(request),
    gpuWay: () => ({
      rows: request?.source?.length ?? 0,
      run: (gpu, listeners) => onGpu(request, gpu, listeners),
    }),
  };
}

async function onGpu(
  request: TransportRequest,
  gpu: Gpu,
  { onProgress }: Listeners,
): Promise<TransportAnswer> {
  const { comparison, shape, vectors } = compare(request, new Arena(await Kernel.create()));
  const { sourceRows, targetRows, width } = shape;
  const level = levelOf(request);
  const addSlice = comparison.measureSlices(level && 1 - level);
  const samples = [comparison.source.view, comparison.target.view];
  const centre = centreOf(samples[0], width);
  const blur = Math.max(...samples.map((sample) => blurOf(sample, centre)));

  const count = vectors.length / width;
  const longest = Math.max(sourceRows, targetRows, width);
  const batch = gpu.fitting(4 * longest, Math.min(count, MOST_DIRECTIONS, MOST_PROJECTIONS / longest));
  const slicers = samples.map((sample) => new Slicer(gpu, sample, centre, batch));
  const directions = gpu.allocate(4 * batch * width);
  let distance = 0;
  for (let done = 0; done < count; done += batch) {
    onProgress(done, count);
    const size = Math.min(batch, count - done);
    gpu.upload(new Float32Array(vectors.subarray(done * width, (done + size) * width)), directions);
    const [source, target] = slicers.map((slicer) => slicer.slice(directions, size));
    const values = await gpu.read(source.values, 4 * size * sourceRows);
    const order = await gpu.read(source.rows, 4 * size * sourceRows);
    const targetValues = await gpu.read(target.values, 4 * size * targetRows);
    for (let k = 0; k < size; k++) {
      distance = addSlice({
        source: new Float32Array(values, 4 * k * sourceRows, sourceRows),
        order: new Int32Array(order, 4 * k * sourceRows, sourceRows),
        target: new Float32Array(targetValues, 4 * k * targetRows, targetRows),
      });
    }
  }
  if (blur <= TOLERANCE * Math.sqrt(distance)) return answerOf(comparison, distance, level);
  throw new Error("The samples are too close for single precision to measure.");
}

/** A shift of both samples changes no distance, and floats are finest near 0. No wild row can drag a median away. */
function centreOf(sample: Float64Array, width: number): Float64Array {
  const size = sample.length / width;
  const picked = new Float64Array(Math.min(size, CENTRE_ROWS));
  return new Float64Array(width).map((_, column) => {
    const values = picked.map((_, i) => sample[Math.floor((i * size) / picked.length) * width + column]);
    return values.sort()[values.length >> 1];
  });
}

/** About how far rounding moves a projection: a float's precision at the rows' root mean square from the centre. */
function blurOf(sample: Float64Array, centre: Float64Array): number {
  let squares = 0;
  for (let at = 0; at < sample.length; ) {
    for (let column = 0; column < centre.length; column++) squares += (sample[at++] - centre[column]) ** 2;
  }
  if (Math.sqrt(squares) > FLOAT.most) throw new Error("The numbers are too large for single precision.");
  return FLOAT.epsilon * Math.max(FLOAT.least, Math.sqrt((squares * centre.length) / sample.length));
}
