import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { Opening } from "./components/opening.tsx";
import { TokenForm } from "./components/token-form.tsx";
import { Masthead } from "./masthead.tsx";
import { useRoute } from "./route.ts";
import { listModels, offers, openModel } from "./service/model.ts";
import { Service } from "./service/service.ts";
import { useTask } from "./service/use-task.ts";
import { useToken } from "./token.ts";
import { REFERENCE, VIEWS } from "./views/index.ts";
import { Reference } from "./views/reference/reference.tsx";
import { Workspace } from "./workspace.tsx";

export function App({ base }: { base: URL }): VNode {
  const route = useRoute();
  const [token, setToken] = useToken(base);
  const [ownGate, setGate] = useState<"asked" | "refused">();
  const service = useMemo(() => new Service(base, token, () => setGate("refused")), [base, token]);

  const listing = useTask((call) => listModels(service, call), [service]);
  const names = (!listing.problem && listing.value) || [];
  const name: string | undefined = route.model ?? names[0];
  // A refusal holds for one token and one model, but that of the list holds for every model.
  useEffect(() => setGate(undefined), [service, name]);
  const gate = ownGate ?? (!listing.busy && listing.problem?.code === "unauthorized" ? "refused" : undefined);
  const opening = useTask(
    async (call) => (name === undefined ? undefined : openModel(service, name, route.version ?? null, call)),
    [service, name, route.version],
  );
  const isOpen = opening.value?.name === name && opening.value?.service === service && !opening.problem;
  const model = isOpen ? opening.value : undefined;

  const firstOffered = model && (VIEWS.find(({ operation }) => offers(model, operation)) ?? REFERENCE);
  const view = [...VIEWS, REFERENCE].find(({ id }) => id === route.view) ?? firstOffered;

  const isReference = view === REFERENCE && gate !== "asked";
  // An open model may have needed the token for only one request, so there is something to go back to.
  const closeGate = gate === "asked" || model ? () => setGate(undefined) : undefined;

  return (
    <>
      <Masthead
        route={{ ...route, model: name, view: view?.id }}
        names={names}
        model={model}
        hasToken={token !== ""}
        onToken={() => (token ? setToken("") : setGate(gate ?? "asked"))}
      />
      <main>
        {gate && !isReference && (
          <TokenForm wasWrong={token !== ""} onToken={setToken} onCancel={closeGate} />
        )}
        <div hidden={isReference || gate !== undefined}>
          {model && view ? (
            <Workspace key={`${name} ${model.version}`} model={model} shown={view.id} names={names} />
          ) : (
            <Opening task={name === undefined ? listing : opening} />
          )}
        </div>
        {isReference && <Reference service={service} />}
      </main>
    </>
  );
}
