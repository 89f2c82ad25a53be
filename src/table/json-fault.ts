// Engines word a JSON syntax error differently, and often give no place, so the fault is found again here.
import { quote } from "../core/errors.ts";

const SPACE = /[ \t\r\n]*/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in text
const TEXT = /"[^"\\\0-\x1f]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\0-\x1f]*)*"/y;
const UNCLOSED_TEXT = /^"[^"\r\n]*$/;
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** Says where text first breaks JSON's grammar, and what belongs there. */
export function findJsonFault(text: string): string {
  if (text.trim() === "") return "it is empty.";
  const { at, wanted } = scan(text);
  const before = text.slice(0, at);
  const place = `line ${before.split("\n").length}, column ${at - before.lastIndexOf("\n")}`;
  if (at === text.length) return `it ends at ${place}, where ${wanted} belongs. It may be cut off.`;
  if (UNCLOSED_TEXT.test(text.slice(at))) return `it ends inside the text at ${place}. It may be cut off.`;
  const [found] = text.slice(at, at + 20).split(/[\r\n]/);
  return `${place} has ${quote(found)} where ${wanted} belongs.${hint(found, before)}`;
}

function scan(text: string): { at: number; wanted: string } {
  let at = 0;
  const take = (token: RegExp | string): boolean => {
    SPACE.lastIndex = at;
    SPACE.test(text);
    at = SPACE.lastIndex;
    if (typeof token !== "string") token.lastIndex = at;
    const match = typeof token === "string" ? text[at] === token && token : token.exec(text)?.[0];
    if (match) at += match.length;
    return Boolean(match);
  };

  const closers: string[] = [];
  for (;;) {
    if (closers.at(-1) === "}") {
      if (!take(TEXT)) return { at, wanted: "a name in double quotes" };
      if (!take(":")) return { at, wanted: "a colon" };
    }
    const closer = (take("{") && "}") || (take("[") && "]");
    if (closer && !take(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && !take(TEXT) && !take(SCALAR)) return { at, wanted: "a value" };
    while (closers.length > 0 && take(closers[closers.length - 1])) closers.pop();
    if (closers.length === 0) {
      take("");
      return { at, wanted: "nothing more" };
    }
    if (!take(",")) return { at, wanted: `a comma or ${quote(closers.at(-1))}` };
  }
}

function hint(found: string, before: string): string {
  if (/^[\]}]/.test(found) && before.trimEnd().endsWith(",")) return " Remove the comma before it.";
  if (/^['‘“”]/.test(found)) return " Use straight double quotes.";
  if (/^(\/[/*]|#)/.test(found)) return " JSON has no comments.";
  if (/^(True|False|None|NaN)/.test(found)) return " Write true, false or null.";
  return "";
}
