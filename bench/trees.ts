// Optimal trees beside scikit-learn's CART at equal depth, and the time of the search.
import { readFileSync } from "node:fs";
import { Command, Option } from "commander";
import { ElsewiseError, type Instance, load } from "elsewise";
import * as training from "elsewise/train";
import { figure, machine, markdown, mean, median } from "./support/figures.ts";
import { LONG_TABLES, readSplit, readWhole, type Split, TABLES } from "./support/public-tables.ts";

const PARTS = ["accuracy", "depths", "long"];
const SPLITS = [0, 1, 2, 3, 4];
const DEPTHS = [2, 3, 4];
const TIMED_DEPTHS = [2, 3, 4, 6];

const KEY = `Accuracy in per cent on a held-out quarter, as the mean of ${SPLITS.length} splits. Both tools tune their complexity on 5
folds. A time is the CPU time of a whole \`fit\`, with 100 restarts on the 1,000 rows of examples/credit,
and then with no options on a long table.
`;

/** The accuracy of CART, and of an optimal tree. */
async function compare(split: Split, maxDepth: number, hyperplanes: boolean): Promise<number[]> {
  const { data, instances, labels, cart } = split;
  const { predict } = await load(
    await training.fit({ method: "optimal-tree", data, label: "label", maxDepth, hyperplanes, threads: 1 }),
  );
  const isRight = (instance: Instance, row: number): boolean => {
    try {
      return predict({ instance }).class === labels[row];
    } catch (error) {
      // A category that the fit never saw counts as a miss.
      if (error instanceof ElsewiseError && error.code === "unknown-category") return false;
      throw error;
    }
  };
  return [cart[maxDepth], instances.filter(isRight).length / labels.length];
}

async function secondsOf(maxDepth: number): Promise<number> {
  const data = readFileSync("examples/credit/data.csv");
  const start = process.cpuUsage();
  await training.fit({
    method: "optimal-tree",
    data,
    label: "Risk",
    maxDepth,
    complexity: 0,
    restarts: 100,
    threads: 1,
  });
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** A fit with every default, and so on every processor. */
async function longFit(table: string): Promise<string[]> {
  const data = readWhole(table);
  const start = process.cpuUsage();
  const bundle = await training.fit({ method: "optimal-tree", data, label: "label" });
  const { user, system } = process.cpuUsage(start);
  const { describe, tree } = await load(bundle);
  const { nodes, maxDepth } = tree();
  const figures = [nodes[0].rows, describe().features.length, maxDepth, (nodes.length + 1) / 2];
  return [table, ...figures.map(String), figure((user + system) / 1e6)];
}

async function accuracies(tables: readonly string[], hyperplanes: boolean): Promise<string> {
  const scores: number[][] = [];
  for (const name of tables) {
    const own: number[] = [];
    for (const depth of DEPTHS) {
      const pairs: number[][] = [];
      for (const split of SPLITS) pairs.push(await compare(readSplit(name, split), depth, hyperplanes));
      own.push(...[0, 1].map((tool) => 100 * mean(pairs.map((pair) => pair[tool]))));
    }
    scores.push(own);
    console.error(name, ...own.map((score) => score.toFixed(1)));
  }
  scores.push(scores[0].map((_, column) => mean(scores.map((own) => own[column]))));
  return markdown(
    ["Table", ...DEPTHS.flatMap((depth) => [`CART ${depth}`, `Optimal ${depth}`])],
    [...tables, "Mean"].map((name, i) => [name, ...scores[i].map((score) => score.toFixed(1))]),
  );
}

async function timesByDepth(): Promise<string> {
  const lines: string[][] = [];
  for (const depth of TIMED_DEPTHS) {
    const runs = [await secondsOf(depth), await secondsOf(depth), await secondsOf(depth)];
    lines.push([String(depth), figure(median(runs))]);
  }
  return markdown(["Depth", "Seconds"], lines);
}

async function longFits(): Promise<string> {
  const lines: string[][] = [];
  for (const table of LONG_TABLES) lines.push(await longFit(table));
  return markdown(["Table", "Rows", "Features", "Depth", "Leaves", "Seconds"], lines);
}

const { parts, tables, hyperplanes } = new Command("npm run bench -- trees")
  .addOption(new Option("--parts <names...>", "which measurements").choices(PARTS).default(PARTS))
  .addOption(new Option("--tables <names...>", "which tables to score").choices(TABLES).default(TABLES))
  .option("--hyperplanes", "let the optimal trees have hyperplanes, which takes much longer", false)
  .parse()
  .opts<{ parts: string[]; tables: string[]; hyperplanes: boolean }>();

console.log(`${machine()}.\n`);
if (parts.includes("accuracy")) console.log(await accuracies(tables, hyperplanes));
if (parts.includes("depths")) console.log(await timesByDepth());
if (parts.includes("long")) console.log(await longFits());
console.log(KEY);
