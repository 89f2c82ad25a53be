import type { Stage } from "./answer.ts";
import { Balancer, type Usage } from "./balance.ts";
import { MOST_STAGES, STAGES, STAGES_PER_BALANCE } from "./budget.ts";
import type { Distances, Measurements } from "./distances.ts";
import type { Population, PopulationKernel, Waves } from "./kernel.ts";
import type { Limits } from "./request.ts";
import { bounded } from "./status.ts";

/** What stands for a limit of 0 where one divides by it. */
const LEAST_LIMIT = 1e-100;

/** A search is making headway if its last few stages moved the objective by this share. */
const HEADWAY = 0.1;
const HEADWAY_STAGES = 4;

/** The first balance is held this long. Until the search has settled, the output is always the side that lags. */
const FIRST_STAGES = 10;

/** An open search. */
export interface Run {
  kernel: PopulationKernel;
  population: Population;
  distances: Distances;
  /** Searches at a balance, with the steps of this many stages. */
  search(balance: number, stages: number): Waves<void>;
}

/** The rows are left in the population. */
export interface Outcome {
  balance: number;
  trace: Stage[];
}

/** The population's arrays at the end of a stage, and how much of the tighter limit they use. */
interface Snapshot {
  balance: number;
  usage: number;
  copies: Float64Array[];
}

export function* searchAtBalance(run: Run, balance: number): Waves<Outcome> {
  const trace = [yield* runStage(run, balance, 0)];
  while (trace.length <= STAGES || (trace.length <= MOST_STAGES && isMakingHeadway(trace))) {
    trace.push(yield* runStage(run, balance, 1));
  }
  run.kernel.prune();
  return { balance, trace };
}

/** The objective rises while rows are being found for a rate. */
function isMakingHeadway(trace: readonly Stage[]): boolean {
  const [earlier, latest] = [HEADWAY_STAGES, 0].map((back) => trace[trace.length - 1 - back].objective);
  return Math.abs(latest - earlier) > HEADWAY * latest;
}

/** Adapts the balance until the limits are kept, and keeps the rows that use the least of the tighter limit. */
export function* searchWithinLimits(run: Run, limits: Limits, start = evenBalance(run)): Waves<Outcome> {
  const arrays = Object.values(run.population);
  const balancer = new Balancer(start);
  const takeSnapshot = (balance: number, { input, output }: Usage): Snapshot => ({
    balance,
    usage: Math.max(input, output),
    copies: arrays.map(({ view }) => view.slice()),
  });
  const trace = [yield* runStage(run, balancer.balance, 0)];
  let best = takeSnapshot(balancer.balance, usageOf(run.distances.measure(), limits));
  while (trace.length <= (best.usage <= 1 ? STAGES : MOST_STAGES)) {
    const { balance } = balancer;
    const end = Math.max(FIRST_STAGES + 1, trace.length + STAGES_PER_BALANCE);
    while (trace.length < end) trace.push(yield* runStage(run, balance, 1));
    run.kernel.prune();
    const usage = usageOf(run.distances.measure(), limits);
    if (usage.input < best.usage && usage.output < best.usage) best = takeSnapshot(balance, usage);
    balancer.narrow(usage);
  }
  for (const [i, array] of arrays.entries()) array.view.set(best.copies[i]);
  return { balance: best.balance, trace };
}

/** The balance at which the whole output distance weighs as much as a cost of 1 in every row, whatever its units. */
function evenBalance({ kernel }: Run): number {
  return 1 / (1 + kernel.columnCount * kernel.totals().outputDistance);
}

/** Too few rows have no upper limits. Then the distances steer, so that the rows are still the best found. */
function usageOf(measurements: Measurements, limits: Limits): Usage {
  const isBounded = Number.isFinite(measurements.input.limit + measurements.output.limit);
  const { input, output } = bounded(
    measurements,
    isBounded ? limits : { input: limits.input, output: limits.output },
  );
  return { input: input / (limits.input || LEAST_LIMIT), output: output / (limits.output || LEAST_LIMIT) };
}

function* runStage({ kernel, search }: Run, balance: number, stages: number): Waves<Stage> {
  yield* search(balance, stages);
  return { balance, ...kernel.totals() };
}
