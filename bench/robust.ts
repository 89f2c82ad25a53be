// Whether plans still hold once scikit-learn has trained the model again on resampled rows, and at what price.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, Option } from "commander";
import { type Instance, load, pack, type RecourseRequest } from "elsewise";
import { cached, readJson } from "./support/cache.ts";
import { figure, machine, markdown, median, quantile } from "./support/figures.ts";
import { PYTHON_SOURCE, python } from "./support/python.ts";
import { timed, warmUp } from "./support/timing.ts";

const TABLES = ["credit", "diabetes", "applicants"];
const MODELS = ["logistic", "mlp"];
const SOURCES = ["make_robust", "dense_onnx", "make_case", "tables"].map(
  (name) => `${PYTHON_SOURCE}/${name}.py`,
);
/** Plans at this share of the loss, which is the paper's, must hold in this share of refits of the last layer. */
const LOSS_SHARE = 0.1;
const WANTED = 0.99;

const SETTINGS: [name: string, fields: Pick<RecourseRequest, "robustness" | "search">][] = [
  ["plain", {}],
  ["1% of loss", { robustness: { lossShare: 0.01 } }],
  ["3% of loss", { robustness: { lossShare: 0.03 } }],
  ["10% of loss", { robustness: { lossShare: LOSS_SHARE } }],
  ["20% of loss", { robustness: { lossShare: 0.2 } }],
];

const HEADER = [
  "Table",
  "Model",
  "Plans",
  "Found",
  "Proved",
  "Last layer",
  "All layers",
  "Cost",
  "Ratio",
  "Median ms",
  "p95 ms",
];

const KEY = `Up to 100 refused rows of each table. Each model is trained again 50 times, each on a bootstrap sample.

- **Found**: the rows with a plan. **Proved**: those whose status is \`optimal\` or \`infeasible\`.
- **Last layer**, **All layers**: the share of pairs of a plan and a refit in which the refit accepts the plan. The first
  keeps a network's hidden layers, as its certificate does. The second starts from new random weights.
- **Cost**: the median \`l1\` cost. **Ratio**: the median of a plan's cost over that of the same row's plain plan.
`;

async function measure(table: string, model: string): Promise<string[][]> {
  const folder = cached(`robust/${table}-${model}`, SOURCES, (into) =>
    python("make_robust.py", [table, model, into]),
  );
  const read = (name: string): Uint8Array => readFileSync(join(folder, name));
  const features = readJson<object>(folder, "features.json");
  const { recourse } = await load(
    await pack({ model: read("model.onnx"), data: read("data.csv"), features, label: "label" }),
  );
  const instances = readJson<Instance[]>(folder, "rows.json");
  const ask = (instance: Instance, fields: object) =>
    recourse({ instance, target: { class: "1" }, ...fields });
  warmUp(instances, (instance) => ask(instance, SETTINGS[1][1]));
  const runs = SETTINGS.map(([, fields]) => instances.map((instance) => timed(() => ask(instance, fields))));
  const plans = runs.map((run) => run.map(({ result }) => result.counterfactuals.at(0)));
  const verdicts = python<{ valid?: number; whole?: number; last?: number }[]>(
    "judge_robust.py",
    [folder],
    plans.map((some) => some.flatMap((plan) => (plan ? [plan.instance] : []))),
  );
  return SETTINGS.map(([name, { robustness }], s) => {
    const { valid = 1, whole = Number.NaN, last = Number.NaN } = verdicts[s];
    if (valid < 1 || (robustness?.lossShare === LOSS_SHARE && last < WANTED)) process.exitCode = 1;
    const costs = plans[s].flatMap((plan) => plan?.cost ?? []);
    const ratios = plans[s].flatMap((plan, i) => (plan && plans[0][i] ? plan.cost / plans[0][i].cost : []));
    const proved = runs[s].filter(({ result }) => ["optimal", "infeasible"].includes(result.status));
    const times = runs[s].map(({ ms }) => ms);
    return [
      table,
      model,
      name,
      `${costs.length} of ${instances.length}`,
      String(proved.length),
      ...[last, whole].map((share) => (Number.isNaN(share) ? "–" : `${(100 * share).toFixed(1)}%`)),
      ...[median(costs), median(ratios), median(times), quantile(times, 0.95)].map(figure),
    ];
  });
}

const { tables, models } = new Command("npm run bench -- robust")
  .description(
    "Fails if scikit-learn refuses a plan, or if fewer than 99% of those at a tenth of the loss hold.",
  )
  .addOption(new Option("--tables <names...>").choices(TABLES).default(TABLES))
  .addOption(new Option("--models <names...>").choices(MODELS).default(MODELS))
  .parse()
  .opts<{ tables: string[]; models: string[] }>();
const lines: string[][] = [];
for (const model of models) for (const table of tables) lines.push(...(await measure(table, model)));
console.log(`${machine()}.\n\n${markdown(HEADER, lines, 3)}\n${KEY}`);
