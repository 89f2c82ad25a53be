// TreeSHAP against XGBoost's own, each search against random search at equal work, and the times on the example.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { type AttributeRequest, type Explainer, type Instance, load, pack } from "elsewise";
import * as training from "elsewise/train";
import { EXAMPLE, EXAMPLE_BUNDLE } from "../scripts/paths.ts";
import { CASES, type CaseName, caseFolder } from "./recourse/cases.ts";
import { readJson } from "./support/cache.ts";
import { figure, machine, markdown, mean, median, quantile } from "./support/figures.ts";
import { python } from "./support/python.ts";
import { timed, warmUp } from "./support/timing.ts";

type Settings = Omit<AttributeRequest, "instance">;

interface Contributions {
  inputs: number[][];
  values: number[][];
  rowMs: number;
  batchMs: number;
}

const SHAP_CASES: CaseName[] = ["credit", "digits", "forest", "large", "huge"];
/** XGBoost sums in float32. */
const TOLERANCE = 1e-4;
const RUNS = 3;
const SEARCH_ROWS = 30;
const SIZES = [5, 10];
const METHODS = ["sufficiency", "comprehensiveness"] as const;

const SHAP_KEY = `- **Size**: trees, depth and features.
- **Elsewise**: the whole call for one row, with its checks, prediction and reasons, in doubles.
- **XGBoost**: \`predict(pred_contribs=True)\` for one row, and for each row of a batch of up to 100, without making the matrix.
- **Difference**: the largest between two values, over the model's own columns.
`;

const SEARCH_KEY = `The mean score over ${SEARCH_ROWS} rows, each against a baseline from the table, at the default effort. Lower is better for
sufficiency, and higher for comprehensiveness. The last column counts the rows on which local search is better than random
search, and those on which it is worse.
`;

const read = (...path: string[]): Uint8Array => readFileSync(join(...path));

/** Each row's least time, in milliseconds. */
function timesOf({ attribute }: Explainer, rows: readonly Instance[], settings: Settings): number[] {
  const ask = (instance: Instance): unknown => attribute({ instance, ...settings });
  warmUp(rows, ask);
  return rows.map((row) => Math.min(...Array.from({ length: RUNS }, () => timed(() => ask(row)).ms)));
}

async function compareShap(name: CaseName): Promise<string[]> {
  const folder = caseFolder(name);
  const model = read(folder, "model.json");
  const explainer = await load(await pack({ model, features: readJson<object>(folder, "features.json") }));
  const ms = median(timesOf(explainer, readJson<Instance[]>(folder, "rows.json"), {}));
  const { inputs, values, rowMs, batchMs } = python<Contributions>("contributions.py", [folder]);

  const byColumns = await load(await pack({ model }));
  const differences = inputs.flatMap((instance, row) => {
    const { base = Number.NaN, contributions = [] } = byColumns.attribute({ instance });
    return [...contributions.map(({ value }) => value), base].map((value, f) =>
      Math.abs(value - values[row][f]),
    );
  });
  const difference = Math.max(...differences);
  if (!(difference <= TOLERANCE)) process.exitCode = 1;
  const figures = [1000 * ms, 1000 * rowMs, rowMs / ms, 1000 * batchMs, batchMs / ms].map(figure);
  return [name, CASES[name].size, ...figures, difference.toExponential(0)];
}

function compareSearches(title: string, { attribute, describe }: Explainer, name: CaseName): string[][] {
  const rows = readJson<Instance[]>(caseFolder(name), "rows.json").slice(0, SEARCH_ROWS);
  const { samples = [], model } = describe();
  const searches = [
    "random",
    "local",
    "ordered",
    ...(model?.trees ? [] : (["gradient", "taylor"] as const)),
  ] as const;
  return METHODS.flatMap((method) =>
    SIZES.map((size) => {
      const scores = searches.map((search) =>
        rows.map(
          (instance, row) =>
            attribute({ instance, baseline: samples[row], method, size, search }).score ?? Number.NaN,
        ),
      );
      const [random, local] = scores;
      const gains = local.map((score, row) => (method === "sufficiency" ? -1 : 1) * (score - random[row]));
      const { scored } = attribute({
        instance: rows[0],
        baseline: samples[0],
        method,
        size,
        search: "random",
      });
      const means = Array.from({ length: 5 }, (_, at) => (scores[at] ? mean(scores[at]).toFixed(3) : "–"));
      const tally = `${gains.filter((gain) => gain > 0).length} / ${gains.filter((gain) => gain < 0).length}`;
      return [title, method, String(size), String(scored), ...means, tally];
    }),
  );
}

async function searchTable(): Promise<string> {
  const lines: string[][] = [];
  for (const name of ["digits", "large"] as const) {
    const [model, data] = ["model.json", "data.csv"].map((file) => read(caseFolder(name), file));
    const bundle = await pack({ model, data, sampleRows: SEARCH_ROWS, maxRegions: 1 });
    lines.push(...compareSearches(`${name}, ${CASES[name].size}`, await load(bundle), name));
  }
  const data = read(caseFolder("digits"), "data.csv");
  const network = await load(
    await training.fit({ method: "mlp", data, label: "label", sampleRows: SEARCH_ROWS }),
  );
  lines.push(...compareSearches("digits, a network", network, "digits"));
  const header = [
    "Model",
    "Method",
    "Size",
    "Sets",
    "Random",
    "Local",
    "Ordered",
    "Gradient",
    "Taylor",
    "Better / worse",
  ];
  return markdown(header, lines, 2);
}

async function exampleTable(): Promise<string> {
  const trees = await load(read(EXAMPLE_BUNDLE));
  const network = await load(
    await training.fit({ method: "mlp", data: read(EXAMPLE, "data.csv"), label: "Risk" }),
  );
  const [baseline, ...rows] = trees.describe().samples?.slice(0, 51) ?? [];
  const method = "comprehensiveness";
  const requests: [string, Explainer, Settings][] = [
    ["trees", trees, { method: "shap" }],
    ["trees", trees, { method: "sufficiency" }],
    ["trees", trees, { method }],
    ["trees", trees, { method, baseline }],
    ["trees", trees, { method, removal: "missing" }],
    ...(["local", "ordered", "random"] as const).map((search): [string, Explainer, Settings] => [
      "trees",
      trees,
      { method, search },
    ]),
    ["network", network, { method }],
    ["network", network, { method, search: "gradient" }],
    ["network", network, { method, search: "taylor" }],
  ];
  const lines = requests.map(([model, explainer, settings]) => {
    const { method, removal = "–", search = "–" } = explainer.attribute({ instance: rows[0], ...settings });
    const times = timesOf(explainer, rows, settings);
    return [model, method, removal, search, figure(median(times)), figure(quantile(times, 0.95))];
  });
  return markdown(["Model", "Method", "Removal", "Search", "Median ms", "p95 ms"], lines, 4);
}

new Command("npm run bench -- attribution")
  .description("Fails if XGBoost disagrees on a SHAP value.")
  .parse();
const shapLines: string[][] = [];
for (const name of SHAP_CASES) shapLines.push(await compareShap(name));
const shapHeader = [
  "Case",
  "Size",
  "Elsewise µs",
  "XGBoost µs",
  "Ratio",
  "In a batch µs",
  "Ratio",
  "Difference",
];
console.log(`${machine()}.\n\n${markdown(shapHeader, shapLines, 2)}\n${SHAP_KEY}`);
console.log(`${await searchTable()}\n${SEARCH_KEY}`);
console.log(`On the example, with sets of 3:\n\n${await exampleTable()}`);
