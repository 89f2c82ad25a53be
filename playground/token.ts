import { useState } from "preact/hooks";

/** The token lasts as long as the tab. Where storage is forbidden, it lasts as long as the page. */
export function useToken(base: URL): [token: string, setToken: (token: string) => void] {
  const key = `elsewise-token ${base.pathname}`;
  const [token, setToken] = useState(() => inStorage((storage) => storage.getItem(key)) ?? "");
  const keep = (next: string): void => {
    inStorage((storage) => (next ? storage.setItem(key, next) : storage.removeItem(key)));
    setToken(next);
  };
  return [token, keep];
}

function inStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}
