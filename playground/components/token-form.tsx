import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Access } from "../access.ts";
import { focusAnswer } from "../focus.ts";
import { Problem } from "../service/problem.ts";
import { type Need, TOKEN_VARIABLES } from "../service/service.ts";
import { Empty } from "./empty.tsx";
import { Field } from "./field.tsx";

/** What an HTTP header can carry. */
const SENDABLE = /^[ -~]*$/;

/** Says why a token is needed and which, and takes one only once the service has. */
export function TokenForm({ access, need }: { access: Access; need: Need }): VNode {
  const [text, setText] = useState("");
  const [fault, setFault] = useState<string>();
  const [isChecking, setChecking] = useState(false);
  const isForAdmin = need.role === "admin";
  useEffect(() => focusAnswer(), []);

  async function check(token: string): Promise<void> {
    if (!SENDABLE.test(token)) throw new Problem("A token has only ASCII letters, digits and signs.");
    const role = await access.service.roleOf(token);
    if (!role) throw new Problem("The service did not accept that token.");
    if (isForAdmin && role !== "admin")
      throw new Problem("That is the API token, and this needs the admin token.");
    access.setToken({ text: token, role });
  }

  function submit(event: Event): void {
    event.preventDefault();
    setFault(undefined);
    setChecking(true);
    check(text.trim())
      .catch((error) => setFault(Problem.of(error).message))
      .finally(() => setChecking(false));
  }

  return (
    <Empty title={isForAdmin ? "Use the admin token" : "Use a token"} icon="key">
      <p>
        {access.hasLapsed && "The service no longer accepts this tab's token. "}
        {need.reason}
      </p>
      <p>
        Give the service's{" "}
        {!isForAdmin && (
          <>
            <code>{TOKEN_VARIABLES.api}</code> or{" "}
          </>
        )}
        <code>{TOKEN_VARIABLES.admin}</code>. <code>npm start</code> prints one. It is kept in this tab alone,
        and sent only to this service.
      </p>
      <form class="token" onSubmit={submit}>
        <Field label={isForAdmin ? "Admin token" : "Token"} fault={fault}>
          {(control) => (
            <input
              {...control}
              class="landing"
              type="password"
              autocomplete="off"
              required
              value={text}
              onInput={(event) => setText(event.currentTarget.value)}
            />
          )}
        </Field>
        <button type="submit" class="button primary">
          {isChecking ? "Checking…" : "Continue"}
        </button>
        <button type="button" class="button quiet" onClick={access.dismiss}>
          Not now
        </button>
      </form>
    </Empty>
  );
}
