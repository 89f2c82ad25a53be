import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { useAccess } from "./access.ts";
import { Opening } from "./components/opening.tsx";
import { TokenForm } from "./components/token-form.tsx";
import { focusAnswer } from "./focus.ts";
import { forgetAll } from "./kept.ts";
import { Masthead } from "./masthead.tsx";
import { useRoute } from "./route.ts";
import { useListed } from "./service/listed.ts";
import { listModels, listVersions, offers, openModel } from "./service/model.ts";
import { useTask } from "./service/use-task.ts";
import { REFERENCE, VIEWS } from "./views/index.ts";
import { Reference } from "./views/reference/reference.tsx";
import { Workspace } from "./workspace.tsx";

export function App({ base }: { base: URL }): VNode {
  const route = useRoute();
  const access = useAccess(base);
  const { service, need } = access;
  const [starts, setStarts] = useState(0);

  const [names, listing] = useListed((call) => listModels(service, call), [service]);
  const name: string | undefined = route.model ?? names[0];
  const opening = useTask(
    async (call) => (name === undefined ? undefined : openModel(service, name, route.version, call)),
    [service, name, route.version],
  );
  const model = opening.isFresh ? opening.value : undefined;
  const [versions] = useListed(
    async (call) => (model ? listVersions(service, model.name, call) : []),
    [model],
  );
  // Another model may need no token.
  useEffect(access.dismiss, [route.model]);

  const firstOffered = model && (VIEWS.find(({ operation }) => offers(model, operation)) ?? REFERENCE);
  const view = [...VIEWS, REFERENCE].find(({ id }) => id === route.view) ?? firstOffered;
  const place = { ...route, model: name, view: view?.id };

  return (
    <>
      <button type="button" class="button primary skip" onClick={() => focusAnswer()}>
        Skip to the answer
      </button>
      <Masthead
        route={place}
        names={names}
        versions={versions}
        model={model}
        access={access}
        onStartOver={() => {
          if (!confirm("Forget every edit, lock and table in this tab?")) return;
          forgetAll();
          setStarts(starts + 1);
        }}
      />
      <main tabIndex={-1}>
        {need && (view !== REFERENCE || need.isOffer) && <TokenForm access={access} need={need} />}
        <div hidden={view === REFERENCE || need !== undefined}>
          {model && view ? (
            <Workspace key={starts} model={model} shown={view.id} names={names} />
          ) : (
            <Opening task={name === undefined ? listing : opening} route={place} />
          )}
        </div>
        {view === REFERENCE && !need?.isOffer && <Reference service={service} model={model} />}
      </main>
    </>
  );
}
