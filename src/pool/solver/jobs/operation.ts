import type { Engine } from "../../../engine.ts";
import { type BatchRequest, isBatch } from "../../../operations/batch.ts";
import type { OperationName } from "../../../operations/index.ts";
import type { PredictRequest } from "../../../operations/predict.ts";
import { prepare } from "../../../operations/task.ts";
import type { PopulationRequest } from "../../../population/request.ts";
import type { RecourseRequest } from "../../../recourse/request.ts";
import type { GpuWay, Job } from "./job.ts";
import { liveRecourseOnGpu } from "./live-recourse.ts";
import { populationOnGpu } from "./population.ts";
import { predictOnGpu } from "./predict.ts";

export function operationJob(engine: Engine, name: OperationName, input: unknown): Job {
  const task = prepare(engine, name, input);
  return {
    onCpu: ({ onProgress }) => task.run(onProgress),
    gpuWay: () => gpuWayOf(engine, name, task.request),
  };
}

function gpuWayOf(engine: Engine, name: OperationName, request: unknown): GpuWay | undefined {
  if (name === "population") return populationOnGpu(engine, request as PopulationRequest);
  if (!isBatch(request)) return undefined;
  if (name === "predict") return predictOnGpu(engine, request as BatchRequest<PredictRequest>);
  return name === "recourse"
    ? liveRecourseOnGpu(engine, request as BatchRequest<RecourseRequest>)
    : undefined;
}
