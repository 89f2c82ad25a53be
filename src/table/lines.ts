import { checkRowLength } from "./limits.ts";

/** The lines of a text that arrives in pieces, with any mix of line endings. */
export function* splitLines(chunks: Iterable<string>): Generator<string> {
  let rest = "";
  let afterReturn = false;
  let count = 0;
  for (const chunk of chunks) {
    if (chunk === "") continue;
    const lines = (afterReturn && chunk[0] === "\n" ? chunk.slice(1) : chunk).split(/\r\n?|\n/);
    afterReturn = chunk.endsWith("\r");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield* lines;
    count += lines.length;
    checkRowLength(rest.length, count + 1);
  }
  // DOS ends a file with Ctrl-Z.
  if (rest !== "" && rest !== "\x1a") yield rest;
}
