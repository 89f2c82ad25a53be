import { count, percent, rounded, table, value } from "../../../terminal/format.ts";
import { paint, printable } from "../../../terminal/terminal.ts";
import type { TransportAnswer } from "../request.ts";
import type { ColumnDrift, Drift } from "./drift.ts";
import type { Labels } from "./score-sheet.ts";

const MOST_COLUMNS = 20;
const MOST_ROWS = 10;

export function showTransport(answer: TransportAnswer): string {
  return [showDistance(answer), showRows(answer, ["Row"], (row) => [String(row)])].filter(Boolean).join("\n");
}

export function showDrift(drift: Drift, { table, kept }: Labels): string {
  const header = ["Line", ...kept.map(({ name }) => printable(name))];
  const label = (row: number): string[] => [
    String(table.line(row)),
    ...kept.map((column) => printable(column.text(row))),
  ];
  const parts = [
    showDistance(drift) + showChance(drift),
    showColumns(drift.columns),
    showRows(drift, header, label),
  ];
  return parts.filter(Boolean).join("\n");
}

function showDistance({ distance, upperLimit }: TransportAnswer): string {
  const line = `The squared sliced Wasserstein distance is ${paint("bold", rounded(distance))}.\n`;
  if (upperLimit === undefined) return line;
  if (upperLimit === null) return `${line}There are too few rows for an upper confidence limit.\n`;
  return `${line}Its upper confidence limit is ${rounded(upperLimit.value)}, with ${percent(upperLimit.trim)} of each tail left out.\n`;
}

function showChance({ distance, chance, splits }: Drift): string {
  if (chance === undefined) return "";
  const verdict = distance > chance ? paint("yellow", "more than") : paint("green", "within what");
  return `That is ${verdict} chance gave: at most ${rounded(chance)} in ${count(splits, "random split")} of the same rows.\n`;
}

function showColumns(columns: readonly ColumnDrift[]): string {
  const rows = columns.slice(0, MOST_COLUMNS).map((column) => {
    const { name, distance, chance, category, source, target } = column;
    const figures = [source, target].map(({ mean, share, missing }) => {
      if (share !== undefined) return percent(share);
      const gaps = missing > 0 ? ` (${percent(missing)} missing)` : "";
      return mean === undefined ? "missing" : rounded(mean) + gaps;
    });
    return [
      printable(name),
      category === undefined ? "mean" : `share of ${value(category)}`,
      ...figures,
      rounded(distance),
      chance === undefined ? "-" : rounded(chance),
    ];
  });
  const rest = columns.length - rows.length;
  const more = rest > 0 ? `  and ${count(rest, "more column")}; --json gives them all\n` : "";
  return `${paint("bold", "Columns that drift most")}\n${table(rows, ["Column", "", "Source", "Target", "Distance", "By chance"], 2)}${more}`;
}

function showRows(
  { distance, rowScores }: TransportAnswer,
  header: readonly string[],
  label: (row: number) => string[],
): string {
  if (distance === 0) return "";
  const top = [...rowScores.keys()].sort((a, b) => rowScores[b] - rowScores[a]).slice(0, MOST_ROWS);
  const rows = top.map((row) => [...label(row), rounded(rowScores[row]), percent(rowScores[row] / distance)]);
  return `${paint("bold", "Source rows that drift most")}\n${table(rows, [...header, "Score", "Share"], header.length)}`;
}
