/** Controls, line separators and marks that reverse text, any of which could mislead a terminal or its reader. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/**
 * A request as a command for a POSIX shell. The body is a quoted here-document, which expands nothing and has no
 * limit on its length. The token is left to a variable.
 */
export function curlCommand(url: URL, request: object, withToken: boolean): string {
  const words = [
    `curl '${url.href.replaceAll("'", "%27")}'`,
    ...(withToken ? ['-H "Authorization: Bearer $ELSEWISE_API_TOKEN"'] : []),
    "-H 'Content-Type: application/json'",
    "--data-binary @- <<'JSON'",
  ];
  const fields = Object.entries(request)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `  ${json(name)}: ${json(value)}`);
  return `${words.join(" \\\n  ")}\n{\n${fields.join(",\n")}\n}\nJSON\n`;
}

/** One line. A list may be long, so it is not spaced out, which could take it over the service's limit. */
function json(value: unknown): string {
  return JSON.stringify(value, null, Array.isArray(value) ? 0 : 1)
    .replace(/\n */g, " ")
    .replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
