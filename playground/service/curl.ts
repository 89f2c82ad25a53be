import { printable } from "../../src/core/printable.ts";
import { type Role, TOKEN_VARIABLES } from "./service.ts";

/** A longer body is not spaced out, which could take it over the service's limit. */
const MOST_SPACED = 20_000;

/**
 * A request as a command for a POSIX shell. The body is a quoted here-document, which expands nothing and has no
 * limit on its length. The token is left to the variable that holds one of its role.
 */
export function curlCommand(url: URL, body: object | undefined, role?: Role): string {
  const words = [
    `curl '${url.href.replaceAll("'", "%27")}'`,
    ...(role ? [`-H "Authorization: Bearer $${TOKEN_VARIABLES[role]}"`] : []),
    ...(body
      ? ["-H 'Content-Type: application/json'", `--data-binary @- <<'JSON'\n${json(body)}\nJSON`]
      : []),
  ];
  return `${words.join(" \\\n  ")}\n`;
}

/** A line for each field. */
function json(body: object): string {
  const whole = JSON.stringify(body);
  if (whole.length > MOST_SPACED) return printable(whole);
  const line = (value: unknown): string =>
    printable(JSON.stringify(value, null, Array.isArray(value) ? 0 : 1).replace(/\n */g, " "));
  const fields = Object.entries(body).filter(([, value]) => value !== undefined);
  return `{\n${fields.map(([name, value]) => `  ${line(name)}: ${line(value)}`).join(",\n")}\n}`;
}
