import { paint } from "./terminal.ts";

export { count, percent, rounded } from "../core/figures.ts";
export { value } from "../core/printable.ts";

/** Indented lines of aligned cells, under a header if there is one. Columns from `figures` on are set right. */
export function table(rows: readonly string[][], header?: string[], figures = Infinity): string {
  const all = header ? [header, ...rows] : rows;
  const widths = all[0]?.map((_, column) => all.reduce((most, row) => Math.max(most, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    column < figures ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  const lines = all.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
  return lines.map((line, index) => `${header && index === 0 ? paint("dim", line) : line}\n`).join("");
}
