import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Empty } from "./empty.tsx";
import { Field } from "./field.tsx";

/** What an HTTP header can carry. */
const SENDABLE = /^[ -~]*$/;

interface Props {
  wasWrong: boolean;
  onToken(token: string): void;
  /** Absent where the service will do nothing without one. */
  onCancel?(): void;
}

export function TokenForm({ wasWrong, onToken, onCancel }: Props): VNode {
  const [text, setText] = useState("");
  const refusal = wasWrong ? "The service did not accept that token." : undefined;
  const fault = SENDABLE.test(text) ? refusal : "A token has only ASCII letters, digits and signs.";
  const submit = (event: Event): void => {
    event.preventDefault();
    if (SENDABLE.test(text)) onToken(text.trim());
  };
  return (
    <Empty title={onCancel ? "Use a token" : "This service needs a token"} icon="key">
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
        {onCancel && (
          <button type="button" class="button quiet" onClick={onCancel}>
            Not now
          </button>
        )}
      </form>
    </Empty>
  );
}
