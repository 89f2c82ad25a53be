// The forest autoencoder: what each decoder loses beside principal components, a long table's fit, and a wide category's.
import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command, Option } from "commander";
import { type Instance, load } from "elsewise";
import * as training from "elsewise/train";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { COLUMNS, writeTable } from "./packing/inputs.ts";
import { measure } from "./support/command.ts";
import { figure, machine, markdown, mean, median } from "./support/figures.ts";
import { readSplit } from "./support/public-tables.ts";
import { timed, warmUp } from "./support/timing.ts";

const PARTS = ["distortion", "long", "wide"];
/** Their features are all numbers, which principal components need. */
const TABLES = ["contraceptive", "heart", "mammographic", "vehicle", "wdbc", "wine"];
const DECODERS = ["neighbours", "relabelling", "lasso"] as const;
const DIMENSIONS = 4;
const LONG_ROWS = 30_000;
const WIDE_ROWS = 20_000;
const WIDE_LEVELS = [50, 500, 5000];

const toMatrix = (rows: readonly Instance[]): Matrix =>
  new Matrix(rows.map((row) => Object.values(row).map(Number)));

/** The mean over the features of 1 − R², each at most 1 (Vu et al. 2025, §5). */
function distortion(truth: Matrix, decoded: Matrix): number {
  const variances = truth.variance("column", { unbiased: false });
  const errors = Matrix.sub(truth, decoded).pow(2).mean("column");
  return mean(errors.map((error, f) => Math.min(1, error / variances[f])));
}

function byComponents(fitted: Matrix, asked: Matrix): Matrix {
  const [centre, scale] = [fitted.mean("column"), fitted.standardDeviation("column")];
  const standard = (rows: Matrix): Matrix => rows.clone().subRowVector(centre).divRowVector(scale);
  const { rightSingularVectors: all } = new SingularValueDecomposition(standard(fitted));
  const axes = all.subMatrix(0, all.rows - 1, 0, DIMENSIONS - 1);
  return standard(asked).mmul(axes).mmul(axes.transpose()).mulRowVector(scale).addRowVector(centre);
}

async function distortions(table: string): Promise<string[]> {
  const { data: labelled, instances } = readSplit(table, 0);
  const lines = String(labelled)
    .trim()
    .split("\n")
    .map((line) => line.split(",").slice(0, -1));
  const data = lines.join("\n");
  const { encode, decode } = await load(
    await training.fit({ method: "forest-autoencoder", data, dimensions: DIMENSIONS }),
  );
  const { codes } = encode({ rows: instances });
  const truth = toMatrix(instances);
  const rivals = [
    byComponents(new Matrix(lines.slice(1).map((cells) => cells.map(Number))), truth),
    ...DECODERS.map((decoder) => toMatrix(decode({ codes, decoder }).rows)),
  ];
  return [table, String(truth.columns), ...rivals.map((decoded) => distortion(truth, decoded).toFixed(3))];
}

function medianMs<Input>(inputs: readonly Input[], work: (input: Input) => unknown): number {
  warmUp(inputs, work);
  return median(inputs.map((input) => timed(() => work(input)).ms));
}

async function longTable(folder: string): Promise<string> {
  const [data, out] = [join(folder, "data.csv"), join(folder, "bundle.bin")];
  writeTable(data, COLUMNS.mixed, LONG_ROWS);
  const { seconds, megabytes } = measure([
    "fit",
    "forest-autoencoder",
    "--data",
    data,
    "--dimensions",
    "16",
    "--out",
    out,
  ]);
  const { encode, decode } = await load(readFileSync(out));
  const { rows } = decode({
    codes: Array.from({ length: 50 }, (_, i) => Array.from({ length: 16 }, (_, k) => Math.sin(i * k) / 10)),
  });
  const { codes } = encode({ rows });
  const figures = [
    seconds,
    megabytes,
    statSync(out).size / 1e6,
    medianMs(rows, (row) => encode({ rows: [row] })),
    ...DECODERS.map((decoder) => medianMs(codes, (code) => decode({ codes: [code], decoder }))),
  ];
  const header = ["Fit, CPU s", "Peak MB", "Bundle MB", "Encode ms", ...DECODERS.map((name) => `${name} ms`)];
  return markdown(header, [figures.map(figure)], 0);
}

/** Ten numbers and one category, of more and more levels. */
function wideCategory(folder: string): string {
  const [data, out] = [join(folder, "wide.csv"), join(folder, "wide.bin")];
  const lines = WIDE_LEVELS.map((levels) => {
    const category = { cell: (draw: number): string => `level ${Math.floor(levels * draw)}` };
    writeTable(data, [...COLUMNS.mixed.slice(15, 25), category], WIDE_ROWS);
    const { seconds, megabytes } = measure([
      "fit",
      "forest-autoencoder",
      "--data",
      data,
      "--dimensions",
      "8",
      "--out",
      out,
    ]);
    return [levels, seconds, megabytes, statSync(out).size / 1e6].map(figure);
  });
  return markdown(["Levels", "Fit, CPU s", "Peak MB", "Bundle MB"], lines, 0);
}

const { parts } = new Command("npm run bench -- autoencoder")
  .addOption(new Option("--parts <names...>", "which measurements").choices(PARTS).default(PARTS))
  .parse()
  .opts<{ parts: string[] }>();

console.log(`${machine()}.\n`);
if (parts.includes("distortion")) {
  const lines: string[][] = [];
  for (const table of TABLES) lines.push(await distortions(table));
  console.log(markdown(["Table", "Features", "Components", ...DECODERS], lines));
}

const folder = mkdtempSync(join(tmpdir(), "elsewise-"));
try {
  if (parts.includes("long")) console.log(await longTable(folder));
  if (parts.includes("wide")) console.log(wideCategory(folder));
} finally {
  rmSync(folder, { recursive: true });
}
