// How the time and memory of `elsewise pack` grow with the table, and what the bundle then takes to serve.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { COLUMNS, writeModel, writeTable } from "./packing/inputs.ts";
import { measure } from "./support/command.ts";
import { figure, machine, markdown } from "./support/figures.ts";

const RUNS: [keyof typeof COLUMNS, share: number][] = [
  ["mixed", 1 / 16],
  ["mixed", 1 / 4],
  ["mixed", 1],
  ["full precision", 1],
];

function run(folder: string, columns: keyof typeof COLUMNS, rowCount: number): string[] {
  const [model, data, bundle, row] = ["model.json", "data.csv", "bundle.bin", "row.csv"].map((name) =>
    join(folder, name),
  );
  writeModel(model, COLUMNS[columns]);
  writeTable(data, COLUMNS[columns], rowCount);
  writeTable(row, COLUMNS[columns], 1);
  const packing = measure(["pack", "--model", model, "--data", data, "--out", bundle]);
  const serving = [0, 1].map(
    (name) => measure(["recourse", bundle, "--rows", row, "--class", String(name)]).megabytes,
  );
  const { regions } = JSON.parse(measure(["describe", bundle, "--json"]).stdout);
  const figures = [
    statSync(data).size / 1e6,
    packing.seconds,
    (1e6 * packing.seconds) / rowCount,
    packing.megabytes,
    statSync(bundle).size / 1e6,
    Math.max(...serving) - measure(["--version"]).megabytes,
  ];
  return [
    columns,
    ...[rowCount, regions.count].map((count) => count.toLocaleString("en")),
    ...figures.map(figure),
  ];
}

const { rows } = new Command("npm run bench -- packing")
  .option("--rows <count>", "the rows of the largest table", Number, 1_000_000)
  .parse()
  .opts<{ rows: number }>();

const folder = mkdtempSync(join(tmpdir(), "elsewise-"));
try {
  const lines = RUNS.map(([columns, share]) => run(folder, columns, Math.ceil(share * rows)));
  const header = [
    "50 columns",
    "Rows",
    "Regions",
    "CSV MB",
    "CPU s",
    "µs a row",
    "Peak MB",
    "Bundle MB",
    "Serving MB",
  ];
  console.log(markdown(header, lines));
  console.log(
    "Serving MB is the peak of loading the bundle and planning for a row, less that of an idle command.",
  );
  console.log(machine());
} finally {
  rmSync(folder, { recursive: true });
}
