// The kernel finds each instance's cells, the device walks the trees, and the kernel applies the link.

import type { PredictRequest } from "../../../capabilities/prediction/index.ts";
import { attempt, type BatchResult, type CheckedBatch } from "../../../engine/batch.ts";
import type { Engine } from "../../../engine/engine.ts";
import type { Prediction } from "../../../model/prediction.ts";
import { ForestScorer, isScorable } from "../gpu/forest.ts";
import type { GpuWay } from "./job.ts";

export function predictOnGpu(
  engine: Engine,
  { rows: instances }: CheckedBatch<PredictRequest>,
): GpuWay | undefined {
  const { model } = engine.bundle;
  if (!isScorable(model)) return undefined;
  return {
    rows: instances.length,
    async run(gpu, { onProgress }) {
      const scorer = new ForestScorer(gpu, model, instances.length);
      const chunks: BatchResult<Prediction>[][] = [];
      for (let done = 0; done < instances.length; done += scorer.capacity) {
        onProgress(done, instances.length);
        chunks.push(await predictChunk(engine, scorer, instances.slice(done, done + scorer.capacity)));
      }
      return { results: chunks.flat() };
    },
  };
}

async function predictChunk(
  { codec, predictor }: Engine,
  scorer: ForestScorer,
  instances: readonly PredictRequest["instance"][],
): Promise<BatchResult<Prediction>[]> {
  const [width, scores] = [predictor.row.length, predictor.kernel.scores.view.length];
  const cells = new Int32Array(instances.length * width);
  let count = 0;
  const places = instances.map((instance) =>
    attempt(() => {
      codec.encode(codec.order(instance, "instance"), predictor.row, "instance");
      cells.set(predictor.kernel.locate(), count * width);
      return count++;
    }),
  );
  const sums = await scorer.score(cells.subarray(0, count * width));
  return places.map((place) => {
    if ("error" in place) return place;
    predictor.kernel.conclude(sums.subarray(place.answer * scores, (place.answer + 1) * scores));
    return attempt(() => predictor.ofInstance());
  });
}
