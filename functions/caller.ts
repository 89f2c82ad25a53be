import { ElsewiseError } from "../src/core/errors.ts";

/** A guest has no valid token. A binding is another Worker of the account, which may do what the API token may. */
export type Caller = "guest" | "api" | "binding" | "admin";

/** `subject` starts the message, and says what needs the token. */
export function demand(caller: Caller, token: "api" | "admin", subject: string): void {
  const needed = token === "api" ? "a token" : "the admin token";
  if (caller === "guest") {
    const secret = token === "api" ? "ELSEWISE_API_TOKEN or ELSEWISE_ADMIN_TOKEN" : "ELSEWISE_ADMIN_TOKEN";
    const message = `${subject} needs ${needed}, and no valid one was sent. Send "Authorization: Bearer TOKEN", with the service's ${secret}.`;
    throw new ElsewiseError("unauthorized", "authorization", message);
  }
  if (token === "admin" && caller !== "admin")
    throw new ElsewiseError("forbidden", "authorization", `${subject} needs ${needed}.`);
}
