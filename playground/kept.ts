// What the reader has entered. It outlives a reload, a token and a change of model, and ends with the tab.
import { useReducer } from "preact/hooks";

/** The address holds the script's hash, so another release, which may keep other shapes, starts afresh. */
const PREFIX = `elsewise-work ${import.meta.url} `;

/** Holds also what storage forbids, or has no room for. */
const held = new Map<string, unknown>();

export function recall<Value>(key: string): Value | undefined {
  if (!held.has(key)) held.set(key, readStored(PREFIX + key));
  return held.get(key) as Value | undefined;
}

/** Where storage has no room for a value, `inBrief` is stored in its place. */
export function keep<Value>(key: string, value: Value | undefined, inBrief?: Value): void {
  held.set(key, value);
  if (!store(PREFIX + key, value)) store(PREFIX + key, inBrief);
}

export function forgetAll(): void {
  held.clear();
  inStorage((storage) => {
    for (const key of Object.keys(storage)) if (key.startsWith(PREFIX)) storage.removeItem(key);
  });
}

/** As `useState`, for a value that is JSON. */
export function useKept<Value>(
  key: string,
  initial: Value,
): [Value, (value: Value, inBrief?: Value) => void] {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  return [
    recall<Value>(key) ?? initial,
    (value, inBrief) => {
      keep(key, value, inBrief);
      redraw();
    },
  ];
}

export function readStored<Value>(key: string): Value | undefined {
  return inStorage((storage) => JSON.parse(storage.getItem(key) ?? "null") ?? undefined);
}

/** Gives whether it could. */
export function store(key: string, value: unknown): boolean {
  const write = (storage: Storage): true => {
    storage.removeItem(key);
    if (value !== undefined) storage.setItem(key, JSON.stringify(value));
    return true;
  };
  return inStorage(write) ?? false;
}

function inStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}
