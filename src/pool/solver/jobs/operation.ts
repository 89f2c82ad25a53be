import type { PopulationRequest } from "../../../capabilities/population/request.ts";
import type { PredictRequest } from "../../../capabilities/prediction/index.ts";
import type { RecourseRequest } from "../../../capabilities/recourse/request.ts";
import type { CheckedBatch } from "../../../engine/batch.ts";
import type { Engine } from "../../../engine/engine.ts";
import type { OperationName } from "../../../library/operations.ts";
import { prepare, type Task } from "../../../library/task.ts";
import type { GpuWay, Job } from "./job.ts";
import { liveRecourseOnGpu } from "./live-recourse.ts";
import { populationOnGpu } from "./population.ts";
import { predictOnGpu } from "./predict.ts";

export function operationJob(engine: Engine, name: OperationName, input: unknown): Job {
  const task = prepare(engine, name, input);
  return {
    onCpu: ({ onProgress }) => task.run(onProgress),
    gpuWay: () => gpuWayOf(engine, name, task),
  };
}

function gpuWayOf(engine: Engine, name: OperationName, { request, batch }: Task): GpuWay | undefined {
  if (name === "population") return populationOnGpu(engine, request as PopulationRequest);
  if (!batch) return undefined;
  if (name === "predict") return predictOnGpu(engine, request as CheckedBatch<PredictRequest>);
  return name === "recourse"
    ? liveRecourseOnGpu(engine, request as CheckedBatch<RecourseRequest>)
    : undefined;
}
