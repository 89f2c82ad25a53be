import type { VNode } from "preact";
import type { Access } from "./access.ts";
import { Select } from "./components/controls.tsx";
import { Icon } from "./components/icon.tsx";
import { shortVersion } from "./format.ts";
import { linkTo, type Route } from "./route.ts";
import { type Model, offers, type Version } from "./service/model.ts";
import { REFERENCE, VIEWS } from "./views/index.ts";

interface Props {
  route: Route;
  names: readonly string[];
  versions: readonly Version[];
  model?: Model;
  access: Access;
  onStartOver(): void;
}

export function Masthead({ route, names, versions, model, access, onStartOver }: Props): VNode {
  const hasToken = access.service.role !== undefined;
  const tab = ({ id, title }: typeof REFERENCE): VNode => (
    <a key={id} href={linkTo({ ...route, view: id })} aria-current={id === route.view ? "page" : undefined}>
      {title}
    </a>
  );
  const choices = route.model === undefined || names.includes(route.model) ? names : [route.model, ...names];
  const models = choices.map((name): [string | null, string] => [name, name]);
  if (!hasToken) models.push([null, "Pushed models need a token…"]);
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
              value={route.model ?? null}
              options={models}
              onChange={(name) => (name === null ? access.ask() : location.assign(linkTo({ model: name })))}
            />
          </>
        )}
        <button type="button" class="button square" title="Start over" onClick={onStartOver}>
          <Icon name="restart" />
        </button>
        <button
          type="button"
          class={hasToken ? "button square primary" : "button square"}
          title={hasToken ? "Forget the token" : "Use a token"}
          onClick={() => (hasToken ? access.setToken(undefined) : access.ask())}
        >
          <Icon name="key" />
        </button>
      </div>
      {model && versions.length > 1 && (
        <div class="versions">
          <label for="version">Version</label>
          <Select
            id="version"
            value={model.version}
            options={versions.map((one, age) => [one.version, versionName(one, age === 0)])}
            onChange={(version) => location.assign(linkTo({ ...route, version: version ?? undefined }))}
          />
          {model.version !== versions[0].version && <span class="caution">This is not the latest.</span>}
        </div>
      )}
    </header>
  );
}

function versionName({ version, stored }: Version, isLatest: boolean): string {
  const date =
    stored && new Date(stored).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return [shortVersion(version), date, isLatest && "latest"].filter(Boolean).join(" · ");
}
