// Both posteriors beside the textbook's intervals and the bootstrap, and their times on the credit table.
import { readFileSync } from "node:fs";
import { Command } from "commander";
import { load } from "elsewise";
import * as training from "elsewise/train";
import { figure, machine, markdown, median } from "./support/figures.ts";
import { timed, warmUp } from "./support/timing.ts";
import { coverage, METHODS, survival } from "./uncertainty/coverage.ts";

const KEY = `- **Covered**: the share of 95% intervals that hold the truth, at four points of 400 rows, or in a column of 30. Where the
  model is wrong, the truth is its fit to endless rows. **Together**: the share of bands that hold it at all four.
- **Claimed**: the plans' mean \`refitShare\`. **Held**: their share of 500 real refits to resampled rows.
- **Fit**: CPU time. **One**, **Band** and **Plan**: the median for an instance, for 21 points along a feature, and for a
  plan that must hold in 95% of refits.
`;

const example = (name: string): string => readFileSync(`examples/credit/${name}`, "utf8");

function medianMs(work: () => unknown): number {
  warmUp([0], work);
  return median(Array.from({ length: 200 }, () => timed(work).ms));
}

async function times(method: (typeof METHODS)[number], copies: number): Promise<string[]> {
  const [header, ...rows] = example("data.csv").trimEnd().split("\n");
  const data = [header, ...Array.from({ length: copies }, () => rows).flat()].join("\n");
  const start = process.cpuUsage();
  const bundle = await training.fit({ method, data, label: "Risk", features: example("features.json") });
  const { user, system } = process.cpuUsage(start);
  const { uncertainty, recourse } = await load(bundle);
  const { instance, target } = JSON.parse(example("request.json"));
  const answers = [
    () => uncertainty({ instance }),
    () => uncertainty({ instance, along: "Duration" }),
    () => recourse({ instance, target, minRefitShare: 0.95 }),
  ];
  return [method, ...[copies * rows.length, (user + system) / 1e6, ...answers.map(medianMs)].map(figure)];
}

const { tables } = new Command("npm run bench -- uncertainty")
  .option("--tables <count>", "how many tables each case has", "60")
  .parse()
  .opts<{ tables: string }>();

const timings: string[][] = [];
for (const copies of [1, 30]) for (const method of METHODS) timings.push(await times(method, copies));
const report = [
  `${machine()}. ${tables} tables a case.\n`,
  markdown(
    ["Case", "Tool", "Covered", "Together", "Width", "Over the first's"],
    await coverage(Number(tables)),
    2,
  ),
  markdown(["Method", "Demand", "Claimed", "Held", "Cost", "Proved"], await survival(), 2),
  markdown(["Method", "Rows", "Fit s", "One ms", "Band ms", "Plan ms"], timings),
  KEY,
];
console.log(report.join("\n"));
