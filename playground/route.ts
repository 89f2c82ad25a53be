import { useEffect, useState } from "preact/hooks";

/** Where the reader is. It is kept after the "#", and never holds a person's values. */
export interface Route {
  model?: string;
  version?: string;
  view?: string;
}

export function linkTo(route: Route): string {
  return `#${new URLSearchParams(Object.entries(route).filter(([, value]) => value !== undefined))}`;
}

export function useRoute(): Route {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    follow();
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  const { model, version, view }: Route = Object.fromEntries(new URLSearchParams(hash.slice(1)));
  return { model, version, view };
}
