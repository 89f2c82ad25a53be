// How the memory of answering a table into a file grows with the table.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { COLUMNS, writeModel, writeTable } from "./packing/inputs.ts";
import { measure } from "./support/command.ts";
import { figure, machine, markdown } from "./support/figures.ts";

const KINDS = COLUMNS["full precision"].slice(0, 30);
const PACKED_ROWS = 2000;
const RUNS: [operation: string, format: string, share: number][] = [
  ["attribute", "CSV", 1 / 10],
  ["attribute", "CSV", 1],
  ["attribute", "JSON", 1],
  ["predict", "CSV", 7],
];

const { rows } = new Command("npm run bench -- rows")
  .option("--rows <count>", "the rows of the middle table", Number, 280_000)
  .parse()
  .opts<{ rows: number }>();

const folder = mkdtempSync(join(tmpdir(), "elsewise-"));
const [model, data, bundle, out] = ["model.json", "data.csv", "bundle.bin", "out"].map((name) =>
  join(folder, name),
);
try {
  writeModel(model, KINDS);
  writeTable(data, KINDS, PACKED_ROWS);
  measure(["pack", "--model", model, "--data", data, "--out", bundle]);
  const idle = measure(["--version"]).megabytes;
  const lines = RUNS.map(([operation, format, share]) => {
    const count = Math.ceil(share * rows);
    writeTable(data, KINDS, count);
    const flags = ["--rows", data, "--out", out, ...(format === "JSON" ? ["--json"] : [])];
    const { seconds, megabytes } = measure([operation, bundle, ...flags]);
    const sizes = [data, out].map((path) => statSync(path).size / 1e6);
    return [
      `\`${operation}\`, as ${format}`,
      count.toLocaleString("en"),
      ...[...sizes, seconds, megabytes, megabytes / idle].map(figure),
    ];
  });
  console.log(
    markdown(["30 columns", "Rows", "In MB", "Out MB", "CPU s", "Peak MB", "Over an idle command"], lines),
  );
  console.log(machine());
} finally {
  rmSync(folder, { recursive: true });
}
