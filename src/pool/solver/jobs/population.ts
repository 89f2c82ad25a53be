// The kernel runs the search, and the device scores its random candidates, as assembly/population/waves.ts explains.

import { populationPlannerOf } from "../../../capabilities/population/index.ts";
import type { PopulationRequest } from "../../../capabilities/population/request.ts";
import type { Engine } from "../../../engine/engine.ts";
import { ForestScorer, isScorable } from "../gpu/forest.ts";
import type { GpuWay } from "./job.ts";

export function populationOnGpu(engine: Engine, request: PopulationRequest): GpuWay | undefined {
  const { model } = engine.bundle;
  if (!isScorable(model)) return undefined;
  const rows = request.rows.length;
  return {
    rows,
    async run(gpu, { onProgress }) {
      const scorer = new ForestScorer(gpu, model, rows);
      const search = populationPlannerOf(engine).inWaves(request, onProgress);
      let wave = search.next();
      while (!wave.done) wave = search.next(await scorer.score(wave.value));
      return wave.value;
    },
  };
}
