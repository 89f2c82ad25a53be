import { useEffect, useMemo } from "preact/hooks";
import type { Call } from "./service.ts";
import { type Task, useTask } from "./use-task.ts";

/**
 * A list that the service keeps. It is read again when the reader comes back to the page, as from pushing a model in a
 * terminal, and stays as it was meanwhile.
 */
export function useListed<Item>(list: (call: Call) => Promise<Item[]>, inputs: unknown[]): [Item[], Task] {
  const subject = useMemo(() => ({}), inputs);
  const task = useTask(async (call) => ({ subject, items: await list(call) }), [subject]);
  useEffect(() => {
    if (!task.isFresh) return undefined;
    addEventListener("focus", task.retry);
    return () => removeEventListener("focus", task.retry);
  });
  return [task.value?.subject === subject ? task.value.items : [], task];
}
