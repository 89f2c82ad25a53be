import type { ComponentChildren, VNode } from "preact";
import { Command } from "../../components/command.tsx";
import { Icon } from "../../components/icon.tsx";
import { TaskNotice } from "../../components/task-notice.tsx";
import type { Model } from "../../service/model.ts";
import type { Service } from "../../service/service.ts";
import { useTask } from "../../service/use-task.ts";
import {
  type Endpoint,
  endpointsOf,
  type Message,
  type OpenApi,
  type Parameter,
  resolve,
} from "./document.ts";
import { exampleOf, firstExample } from "./examples.ts";
import { Rows } from "./rows.tsx";
import { FIRST_FORM, type Row, rowsOf } from "./shape.ts";

/** The service's routes, drawn from its own OpenAPI document. */
export function Reference({ service, model }: { service: Service; model?: Model }): VNode {
  const task = useTask((call) => service.call<OpenApi>("openapi.json", call), [service]);
  const document = task.value?.answer;
  return (
    <div class="reference" aria-busy={task.busy}>
      <h2 class="headline">API reference</h2>
      <p>
        Routes start at <code>{service.url("").href}</code> and speak JSON. Where a token is needed, send it
        as <code>Authorization: Bearer TOKEN</code>. Tools can read all this from{" "}
        <a href={service.url("openapi.json").href}>openapi.json</a>.
      </p>
      <Command service={service} {...firstExample(model)} isOpenAtFirst />
      <TaskNotice task={task} />
      {document && (
        <div class="card">
          {endpointsOf(document).map((endpoint) => {
            const example = exampleOf(endpoint, model);
            return (
              <Route key={`${endpoint.method} ${endpoint.path}`} document={document} endpoint={endpoint}>
                {example && <Command service={service} {...example} isOpenAtFirst />}
              </Route>
            );
          })}
        </div>
      )}
    </div>
  );
}

function Route({
  document,
  endpoint,
  children,
}: {
  document: OpenApi;
  endpoint: Endpoint;
  children: ComponentChildren;
}): VNode {
  const { method, path, summary, description, parameters = [], requestBody = {}, responses = {} } = endpoint;
  const inputs = parameters
    .map((given) => resolve(document, given))
    .map((it) => rowOf(`${it.name}`, it, `in the ${it.in}`));
  const answers = Object.entries(responses).map(([status, given]) => ({
    status,
    ...resolve(document, given),
  }));
  const [usual, ...others] = answers;
  return (
    <details class="route">
      <summary>
        <span class={`method ${method}`}>{method}</span>
        <code>{path}</code>
        <span class="muted">{summary}</span>
        <Icon name="down" />
      </summary>
      {description && <p>{description}</p>}
      {children}
      <div class="sides">
        <div>
          <Part document={document} title="Body" rows={bodyRows(document, resolve(document, requestBody))} />
          <Part document={document} title="Parameters" rows={inputs} />
        </div>
        <div>
          {usual && (
            <>
              <Part
                document={document}
                title={`${usual.status} · ${usual.description}`}
                rows={bodyRows(document, usual)}
              />
              <Part
                document={document}
                title="Headers"
                rows={headerRows(document, {
                  headers: Object.assign({}, ...answers.map(({ headers }) => headers)),
                })}
              />
            </>
          )}
          <Part
            document={document}
            title="Other answers"
            rows={others.map((other) => answerRow(other.status, other))}
          />
        </div>
      </div>
    </details>
  );
}

function Part({
  document,
  title,
  rows,
}: {
  document: OpenApi;
  title: string;
  rows: readonly Row[];
}): VNode | null {
  if (rows.length === 0) return null;
  return (
    <>
      <h3 class="eyebrow">{title}</h3>
      <Rows document={document} rows={rows} />
    </>
  );
}

function rowOf(
  name: string,
  { schema, description = schema?.description, required }: Parameter,
  place?: string,
): Row {
  return { name, required, place, schema: { ...schema, description } };
}

function headerRows(document: OpenApi, { headers = {} }: Message): Row[] {
  return Object.entries(headers).map(([name, header]) => rowOf(name, resolve(document, header)));
}

/** A body that has no fields, such as a bundle's bytes, goes by its media type. One of two forms shows the first. */
function bodyRows(document: OpenApi, { content = {} }: Message): Row[] {
  return Object.entries(content).flatMap(([mediaType, { schema = {} }]) => {
    const rows = rowsOf(document, schema).map((row) => ({ ...row, open: row.name === FIRST_FORM }));
    return rows.length > 0 ? rows : [{ name: mediaType, schema }];
  });
}

function answerRow(status: string, { content = {}, description }: Message): Row {
  return { name: status, schema: { ...Object.values(content)[0]?.schema, description } };
}
