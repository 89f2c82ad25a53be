// population against recourse row by row, as the rows grow, and with parts of its search left out.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import {
  type Feature,
  type Instance,
  type PopulationAnswer,
  type PopulationRequest,
  transport,
} from "elsewise";
import { SearchPart } from "../dist/assembly/population/abi.js";
import { STAGES } from "../dist/src/capabilities/population/budget.js";
import { populationPlannerOf } from "../dist/src/capabilities/population/index.js";
import { plannerOf } from "../dist/src/capabilities/recourse/index.js";
import type { Engine } from "../dist/src/engine/engine.js";
import { openEngine } from "../dist/src/library/bundles.js";
import { readInstances } from "../dist/src/table/instances.js";
import { readTable } from "../dist/src/table/read-table.js";
import { type CaseName, caseFolder } from "./recourse/cases.ts";
import { bundleOf } from "./support/bundle.ts";
import { figure, machine, markdown, median } from "./support/figures.ts";
import { timed, warmUp } from "./support/timing.ts";

const CASES: CaseName[] = ["credit", "diabetes", "small", "medium", "digits", "forest"];
const GROWING: CaseName = "medium";
const SIZES = [100, 1_000, 10_000];
const SEEDS = [1, 2, 3, 4, 5];
const TARGET = { class: "1", shift: 0.15 };
const JUDGING_DIRECTIONS = 512;

const GUIDES = SearchPart.TopK | SearchPart.Cone;
const VARIANTS: Record<string, SearchPart> = {
  All: SearchPart.All,
  "Monte Carlo": SearchPart.MonteCarlo | GUIDES,
  Genetic: SearchPart.Genetic | GUIDES,
  Exact: SearchPart.Exact | GUIDES,
  "No top-k": SearchPart.All & ~SearchPart.TopK,
  "No cone": SearchPart.All & ~SearchPart.Cone,
};

interface Case {
  name: CaseName;
  engine: Engine;
  request(size: number, seed?: number): PopulationRequest;
}

async function open(name: CaseName): Promise<Case> {
  const folder = caseFolder(name);
  const engine = await openEngine(bundleOf(folder));
  const table = readInstances(readTable(readFileSync(join(folder, "data.csv"))), engine.bundle.features);
  const request = (length: number, seed = 0): PopulationRequest => ({
    rows: Array.from({ length }, (_, row) => table.instance(row)),
    target: TARGET,
    seed,
  });
  warmUp([request(SIZES[0])], (first) => populationPlannerOf(engine).population(first));
  return { name, engine, request };
}

function embed(features: readonly Feature[], row: Instance): number[] {
  return features.flatMap((feature) =>
    feature.type === "category"
      ? feature.categories.map((level) => (level === row[feature.name] ? Math.SQRT1_2 : 0))
      : Number(row[feature.name]) / (feature.scale ?? 1),
  );
}

/** Both distances added up, along directions that neither method has seen. */
async function judge(
  { engine }: Case,
  before: Instance[],
  after: Instance[],
  wanted: number[],
): Promise<number> {
  const [source, target] = [after, before].map((rows) =>
    rows.map((row) => embed(engine.bundle.features, row)),
  );
  const input = await transport({ source, target, directions: JUDGING_DIRECTIONS, seed: 1000 });
  const outputs = after.map((row) => {
    engine.codec.encode(engine.codec.order(row, "row"), engine.predictor.row, "row");
    return [engine.predictor.predict().probabilities?.[TARGET.class] ?? Number.NaN];
  });
  const output = await transport({
    source: outputs,
    target: wanted.map((value) => [value]),
    directions: [[1]],
  });
  return input.distance + output.distance;
}

/** Each row's cheapest plan to its own shifted output, where it has one. */
function rowByRow(
  { engine }: Case,
  rows: Instance[],
  { outputs }: PopulationAnswer,
): { instance: Instance; cost: number }[] {
  return rows.map((instance, row) => {
    const target = { class: TARGET.class, minProbability: Math.min(1, outputs.before[row] + TARGET.shift) };
    const { counterfactuals } = plannerOf(engine).recourse({ instance, target, cost: { norm: "l2" } });
    return counterfactuals[0] ?? { instance, cost: 0 };
  });
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

async function compare(subject: Case): Promise<string[]> {
  const { engine, request } = subject;
  const rows = request(SIZES[0]).rows as Instance[];
  const runs = SEEDS.map((seed) =>
    timed(() => populationPlannerOf(engine).population({ rows, target: TARGET, seed })),
  );
  const rival = timed(() => rowByRow(subject, rows, runs[0].result));
  const score = (after: Instance[]): Promise<number> =>
    judge(subject, rows, after, runs[0].result.outputs.target);
  const [unchanged, theirs] = [await score(rows), await score(rival.result.map(({ instance }) => instance))];
  const ours = median(await Promise.all(runs.map(({ result }) => score(result.rows))));
  const cost =
    median(runs.map(({ result }) => sum(result.costs))) / sum(rival.result.map((plan) => plan.cost));
  const figures = [median(runs.map(({ ms }) => ms)), rival.ms, ours / unchanged, theirs / unchanged, cost];
  return [subject.name, ...figures.map(figure)];
}

function grow({ engine, request }: Case): string[][] {
  return SIZES.map((size) => {
    const asked = request(size);
    const { result, ms } = timed(() => populationPlannerOf(engine).population(asked));
    const stages = result.trace.length - 1;
    const left = (result.inputDistance + result.outputDistance) / result.trace[0].outputDistance;
    return [size.toLocaleString("en"), ...[ms, stages, (1000 * ms) / (size * stages), left].map(figure)];
  });
}

function ablate({ name, engine, request }: Case): string[] {
  const objectives = Object.values(VARIANTS).map((parts) => {
    const traces = SEEDS.map(
      (seed) => populationPlannerOf(engine).population(request(SIZES[0], seed), parts).trace,
    );
    return sum(traces.map((trace) => trace[STAGES].objective / trace[0].objective)) / SEEDS.length;
  });
  return [name, ...objectives.map(figure)];
}

new Command("npm run bench -- population").description("Takes about two minutes.").parse();
const cases: Case[] = [];
for (const name of CASES) cases.push(await open(name));
const compared: string[][] = [];
for (const subject of cases) compared.push(await compare(subject));

console.log(`${machine()}. The target raises each probability by ${TARGET.shift}, at a balance of 0.5.

${markdown(["Case", "ms", "Row by row ms", "Objective", "Row by row", "Cost ratio"], compared)}
${SIZES[0]} rows; medians of ${SEEDS.length} seeds. Objectives are shares of that with no change. **Row by row** is l2 recourse
to each row's own shifted output, and **Cost ratio** is the sum of the rows' costs over its sum.

${markdown(["Rows", "ms", "Stages", "µs a row and stage", "Objective"], grow(cases[CASES.indexOf(GROWING)]), 0)}
The ${GROWING} case. A search goes on for more stages while it makes headway.

${markdown(["Case", ...Object.keys(VARIANTS)], cases.map(ablate))}
The search's own objective after ${STAGES} stages, which are the same steps for all, as a share of that with no
change; means of ${SEEDS.length} seeds. Each proposer is alone, with top-k and the cone.`);
