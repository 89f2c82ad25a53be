import { batchKeyOf } from "../../engine/batch.ts";
import { batchedOperations } from "../../library/task.ts";
import type { Order } from "../solver/index.ts";

/** Enough to fill a GPU, and few enough that their answers take little memory. */
const MOST_ROWS = 16_384;

/**
 * A batch as orders of about equal size, or nothing for any other order. Each row is answered by itself, so their
 * results in turn are the batch's.
 */
export function partsOf(order: Order): Order[] | undefined {
  if (order.kind !== "operation" || !batchedOperations.get(order.operation)) return undefined;
  const key = batchKeyOf(order.request);
  if (!key) return undefined;
  // It was checked when the job was accepted.
  const request = order.request as Record<typeof key, unknown[]>;
  const rows = request[key];
  const count = Math.ceil(rows.length / MOST_ROWS);
  const start = (part: number): number => Math.floor((part * rows.length) / count);
  return Array.from({ length: count }, (_, part) => ({
    ...order,
    request: { ...request, [key]: rows.slice(start(part), start(part + 1)) },
  }));
}
