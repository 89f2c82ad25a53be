// The Worker on local workerd: its size, its cold start, a request beside an empty route, and a long load.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { Command } from "commander";
import { load, pack } from "elsewise";
import { createClient } from "elsewise/client";
import { EXAMPLE, EXAMPLE_BUNDLE } from "../scripts/paths.ts";
import { buildWorker, type Module, startWorkerd, TOKENS, type Workerd } from "./service/workerd.ts";
import { figure, machine, markdown, median, quantile } from "./support/figures.ts";

const [COLD_STARTS, WARM_UP, TIMED] = [7, 3000, 3000];
const [CONNECTIONS, MODELS, STRETCHES] = [32, 50, 10];
const RECOURSE = "/v1/models/credit/recourse";

const credit = await load(readFileSync(EXAMPLE_BUNDLE));
const bodies = (credit.describe().samples ?? [])
  .filter((instance) => credit.predict({ instance }).class === "bad")
  .map((instance) => JSON.stringify({ instance, target: { class: "good" } }));

async function msOf(worker: Workerd, path: string, body?: string): Promise<number> {
  const start = performance.now();
  const status = await worker.send(path, body);
  if (status !== 200) throw new Error(`${path} answered ${status}.`);
  return performance.now() - start;
}

function sizes(whole: Module[]): string {
  const bare = buildWorker(
    "bare",
    "--alias",
    `#playground-assets:${resolve("bench/service/no-playground.js")}`,
  );
  const isCode = ({ type }: Module): boolean => type !== "Data";
  const kibOf = (modules: Module[]): string =>
    figure(modules.reduce((sum, { path }) => sum + gzipSync(readFileSync(path)).length, 0) / 1024);
  return markdown(
    ["Worker", "KiB gzipped"],
    [
      ["Without models and playground", kibOf(bare.filter(isCode))],
      ["With the playground", kibOf(whole.filter(isCode))],
      ["With the examples too", kibOf(whole)],
    ],
  );
}

async function coldStarts(modules: Module[]): Promise<string> {
  const runs: number[][] = [];
  while (runs.length < COLD_STARTS) {
    const start = performance.now();
    const worker = await startWorkerd(modules);
    const ready = performance.now() - start;
    runs.push([ready, await msOf(worker, RECOURSE, bodies[0]), await msOf(worker, RECOURSE, bodies[1])]);
    await worker.stop();
  }
  const stages = [
    "workerd starts, and runs the script",
    "The first recourse, which loads the model",
    "The second",
  ];
  return markdown(
    ["Cold start", "Median ms"],
    stages.map((stage, i) => [stage, figure(median(runs.map((run) => run[i])))]),
  );
}

/** The two routes take turns, so that both meet the same machine. */
async function latencies(modules: Module[], limitsRate: boolean): Promise<string[]> {
  const worker = await startWorkerd(modules, { limitsRate });
  const pairs: number[][] = [];
  for (let turn = 0; turn < WARM_UP + TIMED; turn++)
    pairs.push([await msOf(worker, "/health"), await msOf(worker, RECOURSE, bodies[turn % bodies.length])]);
  await worker.stop();
  const [empty, recourse] = [0, 1].map((route) => pairs.slice(WARM_UP).map((pair) => pair[route]));
  const figures = [
    median(empty),
    median(recourse),
    median(recourse) / median(empty),
    quantile(recourse, 0.99),
  ];
  return [limitsRate ? "A token and the rate limit" : "A token", ...figures.map(figure)];
}

/** Each model has other names for its classes, and so a version and a kernel of its own. */
async function pushModels({ url }: Workerd): Promise<void> {
  const admin = createClient({ url, token: TOKENS.ELSEWISE_ADMIN_TOKEN });
  const [model, data, rules] = ["model.json", "data.csv", "features.json"].map((name) =>
    readFileSync(`${EXAMPLE}/${name}`, "utf8"),
  );
  for (let i = 0; i < MODELS; i++) {
    const features = { ...JSON.parse(rules), classes: [`bad ${i}`, "good"] };
    await admin.push(
      `m${i}`,
      await pack({ model, data: data.replace(/,bad$/gm, `,bad ${i}`), features, label: "Risk" }),
    );
  }
}

/** For each stretch: the requests so far, its errors, its rate, and then the memory by one gauge. */
async function underLoad(
  modules: Module[],
  total: number,
  gauge: "heldBytes" | "residentBytes",
): Promise<number[][]> {
  const worker = await startWorkerd(modules);
  await pushModels(worker);
  const rows: number[][] = [];
  let sent = 0;
  while (rows.length < STRETCHES) {
    const [start, end] = [performance.now(), (total * (rows.length + 1)) / STRETCHES];
    const statuses: (number | undefined)[] = [];
    const connection = async (): Promise<void> => {
      while (sent < end) {
        const turn = sent++;
        statuses.push(
          await worker.send(`/v1/models/m${turn % MODELS}/recourse`, bodies[turn % bodies.length]),
        );
      }
    };
    await Promise.all(Array.from({ length: CONNECTIONS }, connection));
    const errors = statuses.filter((status) => status !== 200).length;
    const rate = (1000 * statuses.length) / (performance.now() - start);
    if (errors > 0) process.exitCode = 1;
    rows.push([sent, errors, rate, (await worker[gauge]()) / 1e6]);
  }
  await worker.stop();
  return rows;
}

const { requests } = new Command("npm run bench -- service")
  .option("--requests <count>", "how many to send under load", Number, 10_000)
  .parse()
  .opts<{ requests: number }>();

const modules = buildWorker("worker");
console.log(`${machine()}.\n\n${sizes(modules)}`);
console.log(await coldStarts(modules));
const header = ["Guards", "Empty route ms", "Recourse ms", "Ratio", "Recourse p99 ms"];
console.log(markdown(header, [await latencies(modules, false), await latencies(modules, true)]));
// Measuring the isolate swells the process, so each has a run of its own.
const resident = await underLoad(modules, requests, "residentBytes");
const held = await underLoad(modules, requests, "heldBytes");
const stretches = resident.map((row, i) => [...row, held[i][3]].map(figure));
console.log(markdown(["Requests so far", "Errors", "A second", "Process MB", "Isolate MB"], stretches, 0));
