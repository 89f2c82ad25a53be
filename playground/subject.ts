import { useState } from "preact/hooks";
import type { Instance } from "../src/index.ts";
import type { Value } from "../src/table/row-codec.ts";
import { highOutput } from "./features.ts";
import type { Model, Person } from "./service/model.ts";

/** The person in the form, and the features that no plan may change. A model's views share one. */
export interface Subject {
  people: readonly Person[];
  /** Who among `people` the values started as. */
  origin: number;
  instance: Instance;
  locked: ReadonlySet<string>;
  pick(origin: number): void;
  edit(changes: readonly (readonly [name: string, value: Value])[]): void;
  toggleLock(name: string): void;
}

export function useSubject(people: readonly Person[], first = 0): Subject {
  const [{ origin, instance }, setPerson] = useState({ origin: first, instance: people[first].instance });
  const [locked, setLocked] = useState<ReadonlySet<string>>(new Set());
  return {
    people,
    origin,
    instance,
    locked,
    pick: (origin) => setPerson({ origin, instance: people[origin].instance }),
    edit: (changes) =>
      setPerson((was) => ({ ...was, instance: { ...was.instance, ...Object.fromEntries(changes) } })),
    toggleLock: (name) =>
      setLocked((was) => new Set(was.has(name) ? [...was].filter((it) => it !== name) : [...was, name])),
  };
}

/** The class to aim for at first: the last, as is the custom for the good one, unless everyone has it already. */
export function openingClass({ description: { classes }, people }: Model): string | undefined {
  return classes?.findLast((name) => people.some(({ prediction }) => prediction?.class !== name));
}

/** The value for a regression to reach at first. */
export function openingValue({ people }: Model): number {
  return highOutput(people.flatMap(({ prediction }) => prediction?.value ?? []));
}

/** The first person who falls short of the opening target, and so has a plan to see. */
export function firstRefused(model: Model): number {
  const [wanted, least] = [openingClass(model), openingValue(model)];
  const at = model.people.findIndex(({ prediction }) =>
    prediction?.value === undefined ? prediction?.class !== wanted : prediction.value < least,
  );
  return Math.max(0, at);
}
