// Recourse on fitted trees with hyperplanes: what is proved, what it costs, and how many polytopes the bound skips.

import * as training from "elsewise/train";
import { plannerOf, searchContextOf } from "../dist/src/capabilities/recourse/index.js";
import { openEngine } from "../dist/src/library/bundles.js";
import { figure, machine, markdown, mean, median } from "./support/figures.ts";
import { readSplit } from "./support/public-tables.ts";
import { timed, warmUp } from "./support/timing.ts";

const TABLES = ["australian", "heart", "ionosphere", "wdbc"];
const FORESTS = [1, 20];

async function measure(table: string, trees: number): Promise<string[]> {
  const { data, instances } = readSplit(table, 0);
  const options = {
    data,
    label: "label",
    hyperplanes: true,
    maxDepth: 3,
    threads: 1,
    ...(trees > 1 && { trees }),
  };
  const engine = await openEngine(await training.fit({ method: "optimal-tree", ...options }));
  const [planner, context, bundle] = [plannerOf(engine), searchContextOf(engine), engine.bundle];
  const target = { class: bundle.classes?.[1] ?? "" };
  const asked = instances.filter(
    (instance) => planner.recourse({ instance, target }).status !== "already-met",
  );
  const [anywhere, live] = (["anywhere", "live"] as const).map((search) => {
    warmUp(asked, (instance) => planner.recourse({ instance, target, search }));
    return asked.map((instance) => {
      const { result, ms } = timed(() => planner.recourse({ instance, target, search }));
      const solved = context.solvers.polytopesSolved?.() ?? 0;
      return { ms, solved, isProved: result.status === "optimal", cost: result.counterfactuals[0]?.cost };
    });
  });
  const percent = (shares: number[]): string => `${Math.round(100 * mean(shares))}%`;
  const both = anywhere.flatMap(({ cost }, i) => (cost && live[i].cost ? live[i].cost / cost : []));
  return [
    table,
    String(trees),
    percent(anywhere.map(({ cost }) => Number(cost !== undefined))),
    percent(anywhere.map(({ isProved }) => Number(isProved))),
    ...[
      median(anywhere.map(({ ms }) => ms)),
      median(live.map(({ ms }) => ms)),
      median(both),
      bundle.regions?.count ?? 0,
      median(live.map(({ solved }) => solved)),
    ].map(figure),
  ];
}

const rows: string[][] = [];
for (const table of TABLES) for (const trees of FORESTS) rows.push(await measure(table, trees));
const header = ["Table", "Trees", "Planned", "Proved", "ms", "Live ms", "Live cost", "Polytopes", "Solved"];
console.log(`${machine()}.\n\n${markdown(header, rows)}`);
