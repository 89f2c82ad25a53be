import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Empty } from "./empty.tsx";
import { Field } from "./field.tsx";

/** What an HTTP header can carry. */
const SENDABLE = /^[ -~]*$/;

export function TokenForm({ wasWrong, onToken }: { wasWrong: boolean; onToken(token: string): void }): VNode {
  const [text, setText] = useState("");
  const refusal = wasWrong ? "The service did not accept that token." : undefined;
  const fault = SENDABLE.test(text) ? refusal : "A token has only ASCII letters, digits and signs.";
  const submit = (event: Event): void => {
    event.preventDefault();
    if (SENDABLE.test(text)) onToken(text.trim());
  };
  return (
    <Empty title="This service needs a token" icon="locked">
      <p>It is kept in this tab alone, and sent only to this service.</p>
      <form class="token" onSubmit={submit}>
        <Field label="API token" fault={fault}>
          {(control) => (
            <input
              {...control}
              type="password"
              autocomplete="off"
              required
              value={text}
              onInput={(event) => setText(event.currentTarget.value)}
            />
          )}
        </Field>
        <button type="submit" class="button primary">
          Continue
        </button>
      </form>
    </Empty>
  );
}
