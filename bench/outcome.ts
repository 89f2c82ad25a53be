// Both quantile estimators beside quantile-forest and LightGBM, on tables whose counterfactuals are known.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, Option } from "commander";
import { type Instance, load } from "elsewise";
import * as training from "elsewise/train";
import { cached, readJson } from "./support/cache.ts";
import { figure, machine, markdown, mean, median } from "./support/figures.ts";
import { PYTHON_SOURCE, python } from "./support/python.ts";
import { timed, warmUp } from "./support/timing.ts";

const EQUATIONS = ["linear", "additive", "multiplicative", "post-nonlinear", "heteroscedastic"];
const CASES = [...EQUATIONS, "ihdp-1", "ihdp-2", "ihdp-3"];
const TOOLS = ["non-crossing", "bi-level", "quantile-forest", "LightGBM"] as const;
const HEADER = ["Table", "Tool", "RMSE", "Rank", "Covered", "Least", "Width", "Fit s", "Query µs"];

const KEY = `- **RMSE**: of the counterfactual outcome, for people who were not fitted.
- **Rank**: of the person whose x, z and noise are all 0.5. The truth is 0.691.
- **Covered**: the share of true outcomes within the 90% interval. **Least**: that share in the worst draw.
- **Width**: the interval's mean. Every figure but Least is a mean over the draws.
- **Fit**: CPU time, with all tuning and refits. **Query**: the median for one person and one treatment.
`;

interface Questions {
  instances: Instance[];
  treatments: number[];
  truths: number[];
}

interface Result {
  seconds: number;
  ms: number;
  answers: { quantile: number; value: number; interval?: number[] }[];
}

type Scores = Record<"error" | "rank" | "covered" | "width" | "seconds" | "ms", number>;

async function runOwn(
  estimator: "non-crossing" | "bi-level",
  path: string,
  questions: Questions,
): Promise<Result> {
  const data = readFileSync(`${path}.csv`);
  const start = process.cpuUsage();
  const bundle = await training.fit({ method: "quantile", data, treatment: "x", outcome: "y", estimator });
  const { user, system } = process.cpuUsage(start);
  const { outcome } = await load(bundle);
  const requests = questions.instances.map((instance, i) => ({
    instance,
    treatments: [questions.treatments[i]],
  }));
  warmUp(requests, outcome);
  const runs = requests.map((request) => timed(() => outcome(request)));
  return {
    seconds: (user + system) / 1e6,
    ms: median(runs.map(({ ms }) => ms)),
    answers: runs.map(({ result: { quantile, outcomes } }) => ({ quantile, ...outcomes[0] })),
  };
}

function scoresOf({ seconds, ms, answers }: Result, { truths }: Questions): Scores {
  const ends = answers.map(({ interval }) => interval ?? [Number.NaN, Number.NaN]);
  const covered = mean(ends.map(([low, high], i) => Number(low <= truths[i] && truths[i] <= high)));
  return {
    error: Math.sqrt(mean(answers.map(({ value }, i) => (value - truths[i]) ** 2))),
    rank: answers[0].quantile,
    covered: answers[0].interval ? covered : Number.NaN,
    width: mean(ends.map(([low, high]) => high - low)),
    seconds,
    ms,
  };
}

function figures(name: string, draws: readonly Scores[]): string[] {
  const average = (key: keyof Scores): number => mean(draws.map((scores) => scores[key]));
  return [
    average("error"),
    EQUATIONS.includes(name) ? average("rank") : Number.NaN,
    average("covered"),
    Math.min(...draws.map(({ covered }) => covered)),
    average("width"),
    average("seconds"),
    1000 * average("ms"),
  ].map(figure);
}

const { rows, draws, cases, tools } = new Command("npm run bench -- outcome")
  .option("--rows <count>", "how many rows each equation has; IHDP always has 597", "20000")
  .option("--draws <count>", "how many times each table is drawn anew", "1")
  .addOption(new Option("--cases <names...>", "which tables").choices(CASES).default(CASES))
  .addOption(new Option("--tools <names...>", "which tools").choices(TOOLS).default(TOOLS))
  .parse()
  .opts<{ rows: string; draws: string; cases: string[]; tools: (typeof TOOLS)[number][] }>();

const folders = Array.from({ length: Number(draws) }, (_, seed) =>
  cached(`outcome/${rows}-${seed}`, [`${PYTHON_SOURCE}/make_outcome.py`], (into) =>
    python("make_outcome.py", [rows, String(seed), into]),
  ),
);
const lines: string[][] = [];
for (const name of cases) {
  for (const tool of tools) {
    const isOwn = tool === "non-crossing" || tool === "bi-level";
    const scores: Scores[] = [];
    for (const folder of folders) {
      const [path, questions] = [join(folder, name), readJson<Questions>(folder, `${name}.json`)];
      const result = isOwn
        ? await runOwn(tool, path, questions)
        : python<Result>("quantiles.py", [tool, path]);
      scores.push(scoresOf(result, questions));
    }
    lines.push([name, tool, ...figures(name, scores)]);
    console.error(lines.at(-1)?.join("  "));
  }
}
console.log(`${machine()}. ${rows} rows of each equation.\n\n${markdown(HEADER, lines, 2)}\n${KEY}`);
