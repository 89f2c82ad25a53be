import { useMemo } from "preact/hooks";
import type { Feature, Instance } from "../src/index.ts";
import type { Value } from "../src/table/row-codec.ts";
import { shapeOf } from "./features.ts";
import { useKept } from "./kept.ts";
import type { Person } from "./service/model.ts";
import { type OwnTable, useOwnTable } from "./tables/own-table.ts";

/** How many of a table's rows are offered one by one. */
const MOST_OFFERED = 1000;

/**
 * Whom the questions are about: the person in the form, the reader's own table, and the features that no plan may
 * change. A model's views share one, and so do models that have the same features.
 */
export interface Subject {
  features: readonly Feature[];
  table: OwnTable;
  /** The table's rows, or else the bundle's people. */
  people: readonly Person[];
  /** Whom the values started as. After a change of table or model, that may be none of `people`. */
  origin: Person;
  instance: Instance;
  /** The features whose values are still those of `origin`. */
  untouched: readonly string[];
  locked: ReadonlySet<string>;
  pick(person: Person): void;
  edit(changes: readonly (readonly [name: string, value: Value])[]): void;
  toggleLock(name: string): void;
}

/** `first` is the one of the bundle's people to open on. */
export function useSubject(features: readonly Feature[], offered: readonly Person[], first: Person): Subject {
  const shape = useMemo(() => shapeOf(features), [features]);
  const table = useOwnTable(`table ${shape}`, features);
  const [locks, setLocks] = useKept<string[]>(`locks ${shape}`, []);
  const [kept, setKept] = useKept<{ origin: Person; instance: Instance } | undefined>(
    `person ${shape}`,
    undefined,
  );

  const { rows } = table;
  const own = useMemo(
    () =>
      rows?.instances
        .slice(0, MOST_OFFERED)
        .map((instance, row): Person => ({ name: rows.name(row), instance })),
    [rows],
  );
  const people = own ?? offered;
  const shared = (one: Instance, other: Instance): string[] =>
    features.map(({ name }) => name).filter((name) => one[name] === other[name]);
  const isSame = (one: Instance, other: Instance): boolean => shared(one, other).length === features.length;

  // Someone who is no longer offered stays only if there are edits to lose.
  const found =
    kept &&
    people.find(({ name, instance }) => name === kept.origin.name && isSame(instance, kept.origin.instance));
  const edited = kept && !isSame(kept.instance, kept.origin.instance) ? kept : undefined;
  const origin = found ?? edited?.origin ?? own?.[0] ?? first;
  const instance = edited?.instance ?? origin.instance;
  return {
    features,
    table,
    people,
    origin,
    instance,
    untouched: shared(instance, origin.instance),
    locked: new Set(locks),
    pick: (person) => setKept({ origin: person, instance: person.instance }),
    edit: (changes) => setKept({ origin, instance: { ...instance, ...Object.fromEntries(changes) } }),
    toggleLock: (name) =>
      setLocks(locks.includes(name) ? locks.filter((it) => it !== name) : [...locks, name]),
  };
}
