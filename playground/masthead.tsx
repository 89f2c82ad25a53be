import type { VNode } from "preact";
import { Select } from "./components/controls.tsx";
import { Icon } from "./components/icon.tsx";
import { linkTo, type Route } from "./route.ts";
import { type Model, offers } from "./service/model.ts";
import { REFERENCE, VIEWS } from "./views/index.ts";

interface Props {
  route: Route;
  names: readonly string[];
  model?: Model;
  hasToken: boolean;
  /** Asks for a token, or forgets the one that there is. */
  onToken(): void;
}

export function Masthead({ route, names, model, hasToken, onToken }: Props): VNode {
  const tab = ({ id, title }: typeof REFERENCE): VNode => (
    <a key={id} href={linkTo({ ...route, view: id })} aria-current={id === route.view ? "page" : undefined}>
      {title}
    </a>
  );
  const choices = route.model === undefined || names.includes(route.model) ? names : [route.model, ...names];
  return (
    <header class="masthead">
      <h1>
        <span class="emblem">
          <Icon name="fork" />
        </span>
        Elsewise
        <small>What would change the answer?</small>
      </h1>
      <nav aria-label="Views">
        {model && VIEWS.filter(({ operation }) => offers(model, operation)).map(tab)}
        {tab(REFERENCE)}
      </nav>
      <div class="session">
        {names.length > 0 && (
          <>
            <label for="model">Model</label>
            <Select
              id="model"
              value={route.model}
              options={choices.map((name) => [name, name])}
              onChange={(name) => location.assign(linkTo({ model: name }))}
            />
          </>
        )}
        <button
          type="button"
          class={hasToken ? "button square primary" : "button square"}
          title={hasToken ? "Forget the token" : "Use a token"}
          onClick={onToken}
        >
          <Icon name="key" />
        </button>
      </div>
    </header>
  );
}
