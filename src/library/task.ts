import { batched, isBatch } from "../engine/batch.ts";
import type { Engine } from "../engine/engine.ts";
import type { OnProgress, Operation, Work } from "../engine/operation.ts";
import { checkRequest } from "../engine/operation.ts";
import { type OperationName, operationList, operations } from "./operations.ts";

/** A request that has been checked, and not yet run. */
export interface Task {
  /** As its schema read it. */
  request: unknown;
  /** The most that it can take, or for a metered batch that one of its instances can. */
  work: Work;
  /** Whether its answer could hold a row of the table that the bundle's maker did not agree to give out. */
  revealsRows: boolean;
  run(onProgress?: OnProgress): unknown;
  /** The steps of its run so far: counted where the operation is metered, and otherwise its estimate. */
  spent(): number;
}

const LIGHT: Work = { steps: 0, bytes: 0 };

/** The operations that also take `instances`, in that form. */
export const batchedOperations = new Map<OperationName, Operation | undefined>(
  operationList.map(([name, operation]) => [name, batched(operation)]),
);

/** Checks a request, or a batch, for an operation that is known only by name. */
export function prepare(engine: Engine, name: OperationName, input: unknown): Task {
  const operation: Operation = (isBatch(input) && batchedOperations.get(name)) || operations[name];
  const request = checkRequest(operation, operation.refusal(engine), input);
  const work = operation.work?.(engine, request) ?? LIGHT;
  let start = 0;
  return {
    request,
    work,
    revealsRows: operation.revealsRows?.(engine, request) ?? false,
    run(onProgress) {
      start = operation.meter?.(engine) ?? 0;
      return operation.run(engine, request, onProgress);
    },
    spent: () => (operation.meter?.(engine) ?? work.steps) - start,
  };
}
