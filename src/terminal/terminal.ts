import { once } from "node:events";
import { ElsewiseError } from "../core/errors.ts";
import { printable } from "../core/printable.ts";

export { printable };

/** The exit status for input that is wrong, in whole or in some rows. */
export const BAD_INPUT = 2;

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

export type Style = keyof typeof STYLES;

/** A value as one line of JSON that is also safe to show. */
export function jsonLine(value: unknown): string {
  return `${printable(JSON.stringify(value))}\n`;
}

/** Styles text if it is bound for a terminal that shows colour. `hasColors` honours NO_COLOR. */
export function paint(style: Style, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  return stream.isTTY && stream.hasColors() ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Writes to standard output, and waits for a slow reader, or to hear that it has gone. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export function complain(level: "error" | "warning", message: string): void {
  const label = paint(level === "error" ? "red" : "yellow", `${level}:`, process.stderr);
  process.stderr.write(`${label} ${printable(message)}\n`);
}

/** The error for a flag that cannot be used as it was given. */
export function usageError(flag: string, message: string): ElsewiseError {
  return new ElsewiseError("invalid-request", flag, message);
}

/** The parser for a flag that may be given many times. */
export function repeated<Item>(parse: (text: string) => Item): (text: string, earlier?: Item[]) => Item[] {
  return Object.assign((text: string, earlier: Item[] = []) => [...earlier, parse(text)], { collects: true });
}
