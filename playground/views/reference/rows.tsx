import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Icon } from "../../components/icon.tsx";
import { type OpenApi, resolve } from "./document.ts";
import { limitsOf, type Row, rowsOf, typeName } from "./shape.ts";

export function Rows({ document, rows }: { document: OpenApi; rows: readonly Row[] }): VNode {
  return (
    <ul class="schema">
      {rows.map((row, place) => (
        <li key={place}>
          <Entry document={document} row={row} />
        </li>
      ))}
    </ul>
  );
}

/** Inner rows are drawn only once they are opened, so a schema may hold itself. */
function Entry({
  document,
  row: { name, schema, required, place, open = false },
}: {
  document: OpenApi;
  row: Row;
}): VNode {
  const [isOpen, setOpen] = useState(open);
  const resolved = resolve(document, schema);
  const inner = rowsOf(document, schema);
  const summary = (
    <>
      <code>{name}</code>
      {required && <span class="required">required</span>}
      <span class="type">{typeName(inner.length > 0 ? schema : { ...resolved, $ref: undefined })}</span>

      <small>{[place, limitsOf(resolved)].filter(Boolean).join(", ")}</small>
      {resolved.description && <span class="about">{resolved.description}</span>}
    </>
  );
  if (inner.length === 0) return <div class="entry">{summary}</div>;
  return (
    <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary class="entry">
        <span class="disclosure">
          <Icon name="next" />
        </span>
        {summary}
      </summary>
      {isOpen && <Rows document={document} rows={inner} />}
    </details>
  );
}
