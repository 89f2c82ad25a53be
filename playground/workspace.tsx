import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { Empty } from "./components/empty.tsx";
import { firstRefused } from "./opening.ts";
import { linkTo } from "./route.ts";
import { type Model, offers } from "./service/model.ts";
import { useSubject } from "./subject.ts";
import { VIEWS } from "./views/index.ts";
import type { View } from "./views/view.ts";

const MOST_SUGGESTIONS = 6;

interface Props {
  model: Model;
  shown: string;
  names: readonly string[];
}

/** A model's views. One that has been opened is hidden, not dropped, so that it keeps what was typed into it. */
export function Workspace({ model, shown, names }: Props): VNode {
  const { description, people } = model;
  const subject = useSubject(description.features, people, firstRefused(people, description));
  // A hidden view keeps the subject that it last saw, and so asks the service nothing.
  const opened = useRef(new Map<string, typeof subject>()).current.set(shown, subject);
  return (
    <>
      {VIEWS.map((view) => {
        const seen = opened.get(view.id);
        if (!seen) return null;
        return (
          <div key={view.id} hidden={view.id !== shown}>
            {offers(model, view.operation) ? (
              <view.Component model={model} subject={seen} />
            ) : (
              <NotOffered view={view} name={model.name} names={names} />
            )}
          </div>
        );
      })}
    </>
  );
}

function NotOffered({ view, name, names }: { view: View; name: string; names: readonly string[] }): VNode {
  const others = names.filter((other) => other !== name).slice(0, MOST_SUGGESTIONS);
  return (
    <Empty title={view.question}>
      <p>
        The model “<bdi>{name}</bdi>” cannot say. This view needs {view.needs}.
      </p>
      <p class="actions">
        {others.map((other) => (
          <a key={other} class="button primary" href={linkTo({ model: other, view: view.id })}>
            Try {other}
          </a>
        ))}
      </p>
    </Empty>
  );
}
