// Users' text, made safe to show. The playground imports this, so it imports nothing.

/** Controls, line separators, and the marks that reverse the text after them. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Text with JSON's escapes for whatever could move the cursor, so that a file cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A user's value, exactly. */
export function value(cell: string | number | boolean | null): string {
  return cell === null ? "missing" : printable(String(cell));
}
