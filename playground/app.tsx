import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { Empty } from "./components/empty.tsx";
import { Masthead } from "./components/masthead.tsx";
import { TaskNotice } from "./components/task-notice.tsx";
import { TokenForm } from "./components/token-form.tsx";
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
  const [refusedToken, setRefusedToken] = useState<string>();
  const service = useMemo(() => new Service(base, token, () => setRefusedToken(token)), [base, token]);

  const listing = useTask((call) => listModels(service, call), [service]);
  const names = listing.value ?? [];
  const name: string | undefined = route.model ?? names[0];
  const opening = useTask(
    async (call) => (name === undefined ? undefined : openModel(service, name, route.version ?? null, call)),
    [service, name, route.version],
  );
  const isOpen = opening.value?.name === name && opening.value?.service === service && !opening.problem;
  const model = isOpen ? opening.value : undefined;

  const firstOffered = model && (VIEWS.find(({ operation }) => offers(model, operation)) ?? REFERENCE);
  const view = [...VIEWS, REFERENCE].find(({ id }) => id === route.view) ?? firstOffered;

  function content(): VNode {
    if (refusedToken === token) return <TokenForm wasWrong={token !== ""} onToken={setToken} />;
    if (model && view)
      return <Workspace key={`${name} ${model.version}`} model={model} shown={view.id} names={names} />;
    if (listing.value?.length === 0 && name === undefined) {
      return (
        <Empty title="No models yet">
          <p>
            Make a bundle with <code>elsewise pack</code>, and upload it with <code>elsewise push</code>.
          </p>
        </Empty>
      );
    }
    return (
      <div class="opening">
        <TaskNotice task={name === undefined ? listing : opening} />
      </div>
    );
  }

  return (
    <>
      <Masthead
        route={{ ...route, model: name, view: view?.id }}
        names={names}
        model={model}
        onForgetToken={token && refusedToken !== token ? () => setToken("") : undefined}
      />
      <main>
        <div hidden={view === REFERENCE}>{content()}</div>
        {view === REFERENCE && <Reference service={service} />}
      </main>
    </>
  );
}
