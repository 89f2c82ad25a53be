// How hard to search. Only a refusal tells how much a service without a pool will do, so the effort is lowered to fit.
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { useKept } from "../kept.ts";
import type { Task } from "../service/use-task.ts";
import { Select } from "./controls.tsx";
import { Field } from "./field.tsx";

const EFFORTS: [number, string][] = [
  [0.1, "a tenth"],
  [0.25, "a quarter"],
  [0.5, "half"],
  [1, "usual"],
  [10, "10 times"],
  [25, "25 times"],
  [100, "100 times"],
];

export interface Effort {
  /** For the request, where the usual effort goes without saying. */
  multiple?: number;
  /** Those that the service has not refused. */
  options: typeof EFFORTS;
  canRise: boolean;
  /** Where it is less than was chosen, why. */
  note?: string;
  set(multiple: number): void;
  lower(): void;
}

/** A refusal holds until `load` changes, which is whatever else the work depends on. */
export function useEffort(key: string, load?: unknown): Effort {
  const [chosen, set] = useKept(key, 1);
  const [refusal, setRefusal] = useState({ multiple: Infinity, load });
  const ceiling = refusal.load === load ? refusal.multiple : Infinity;
  const options = EFFORTS.filter(([multiple]) => multiple < ceiling);
  const [multiple, words] = options.findLast(([one]) => one <= chosen) ?? options[0];
  return {
    multiple: multiple === 1 ? undefined : multiple,
    options,
    canRise: options.some(([one]) => one > multiple),
    note:
      multiple < chosen
        ? `The effort was lowered to “${words}”. More needs a pool, and this service has none.`
        : undefined,
    set,
    lower: () => multiple > EFFORTS[0][0] && setRefusal({ multiple, load }),
  };
}

/** `task` is the one that the effort is for. */
export function EffortField({ effort, task: { problem } }: { effort: Effort; task: Task }): VNode {
  useEffect(() => {
    if (problem?.code === "limit-exceeded" && problem.field === "") effort.lower();
  }, [problem]);
  return (
    <Field label="Effort" warning={effort.note}>
      {(control) => (
        <Select {...control} value={effort.multiple ?? 1} options={effort.options} onChange={effort.set} />
      )}
    </Field>
  );
}

/** What to do about a search that ran out. */
export function effortAdvice({ canRise }: Effort): string {
  return canRise
    ? "More effort, under Search, may do better."
    : "This is the most effort that is offered here. The command line takes more, with --effort.";
}
