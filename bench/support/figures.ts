import { cpus } from "node:os";

/** By linear interpolation, as NumPy's. NaN if there are no values. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = Float64Array.from(values).sort();
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Three significant digits, or a dash for NaN. */
export function figure(value: number): string {
  return Number.isNaN(value) ? "–" : value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

/** A table whose first `labels` columns are set to the left, and the rest to the right. */
export function markdown(header: readonly string[], rows: readonly string[][], labels = 1): string {
  const widths = header.map((name, i) => Math.max(3, name.length, ...rows.map((row) => row[i].length)));
  const rule = widths.map((width, i) => (i < labels ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  const pad = (cell: string, i: number): string =>
    i < labels ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return [header, rule, ...rows].map((row) => `| ${row.map(pad).join(" | ")} |\n`).join("");
}

export function machine(threads = "one thread"): string {
  return `${cpus()[0].model}, ${threads}, Node ${process.versions.node}`;
}
