import { useMemo, useState } from "preact/hooks";
import { readStored, store } from "./kept.ts";
import { type Need, Service, type Token } from "./service/service.ts";
import { useTask } from "./service/use-task.ts";

const OFFER: Need = {
  role: "api",
  isOffer: true,
  reason: "A token shows the models that were pushed, and lets heavy work go to the pool.",
};

/** The service as this tab's token reaches it, and whether another token is being asked for. */
export interface Access {
  service: Service;
  need?: Need;
  /** The service has stopped taking the token that the tab had. */
  hasLapsed: boolean;
  ask(): void;
  dismiss(): void;
  setToken(token?: Token): void;
}

export function useAccess(base: URL): Access {
  const key = `elsewise-token ${base.pathname}`;
  const [{ token, hasLapsed }, setHeld] = useState(() => ({
    token: readStored<Token>(key),
    hasLapsed: false,
  }));
  const [need, setNeed] = useState<Need>();
  const hold = (next?: Token, hasLapsed = false): void => {
    store(key, next);
    setHeld({ token: next, hasLapsed });
  };
  const service = useMemo(
    () =>
      new Service(base, token, (unmet, status) => {
        if (token && status === 401) hold(undefined, true);
        setNeed(unmet);
      }),
    [base, token],
  );
  // An open route takes a wrong token for none, and only hides the pushed models.
  useTask(async ({ signal }) => {
    if (!token || (await service.roleOf(token.text)) || signal.aborted) return;
    hold(undefined, true);
    setNeed(OFFER);
  }, []);
  return {
    service,
    need,
    hasLapsed,
    ask: () => setNeed({ ...(need ?? OFFER), isOffer: true }),
    dismiss: () => setNeed(undefined),
    setToken(next) {
      hold(next);
      setNeed(undefined);
    },
  };
}
