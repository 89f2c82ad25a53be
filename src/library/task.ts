import { type BatchKey, batched, batchKeyOf } from "../engine/batch.ts";
import type { Engine } from "../engine/engine.ts";
import type { OnProgress, Operation, Work } from "../engine/operation.ts";
import { checkRequest } from "../engine/operation.ts";
import { type OperationName, operationList, operations } from "./operations.ts";

/** A request that has been checked, and not yet run. */
export interface Task {
  /** As its schema read it. */
  request: unknown;
  /** Of a batch: what it calls its rows, and how many there are. */
  batch?: { key: BatchKey; size: number };
  /** The most that it can take, or for a metered batch that one of its instances can. */
  work: Work;
  /** Whether its answer could hold a row of the table that the bundle's maker did not agree to give out. */
  revealsRows: boolean;
  run(onProgress?: OnProgress): unknown;
  /** The steps of its run so far: counted where the operation is metered, and otherwise its estimate. */
  spent(): number;
}

const LIGHT: Work = { steps: 0, bytes: 0 };

/** The operations that also take a batch, in that form, by what it calls its rows. */
export const batchedOperations = new Map<OperationName, Record<BatchKey, Operation> | undefined>(
  operationList.map(([name, operation]) => {
    const [rows, instances] = [batched(operation, "rows"), batched(operation, "instances")];
    return [name, rows && instances && { rows, instances }];
  }),
);

/** Checks a request, or a batch, for an operation that is known only by name. */
export function prepare(engine: Engine, name: OperationName, input: unknown): Task {
  const key = batchKeyOf(input);
  const batchForm = key && batchedOperations.get(name)?.[key];
  const operation: Operation = batchForm ?? operations[name];
  const request = checkRequest(operation, operation.refusal(engine), input);
  const work = operation.work?.(engine, request) ?? LIGHT;
  let start = 0;
  return {
    request,
    batch: batchForm && key && { key, size: (request as { rows: unknown[] }).rows.length },
    work,
    revealsRows: operation.revealsRows?.(engine, request) ?? false,
    run(onProgress) {
      start = operation.meter?.(engine) ?? 0;
      return operation.run(engine, request, onProgress);
    },
    spent: () => (operation.meter?.(engine) ?? work.steps) - start,
  };
}
