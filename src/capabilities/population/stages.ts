import type { Stage } from "./answer.ts";
import { Balancer, type Usage } from "./balance.ts";
import { MOST_STAGES, STAGES, STAGES_PER_BALANCE } from "./budget.ts";
import type { Gauge, Readings } from "./gauge.ts";
import type { Cohort, PopulationKernel, Waves } from "./kernel.ts";
import type { Limits } from "./request.ts";
import { bounded } from "./verdict.ts";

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
  cohort: Cohort;
  gauge: Gauge;
  /** Searches at a balance, with the steps of this many stages. */
  search(balance: number, stages: number): Waves<void>;
}

/** The rows are left in the cohort. */
export interface Outcome {
  balance: number;
  trace: Stage[];
}

/** The cohort's arrays at the end of a stage, and how much of the tighter limit they use. */
interface Stock {
  balance: number;
  usage: number;
  copies: Float64Array[];
}

export function* searchAtBalance(run: Run, balance: number): Waves<Outcome> {
  const trace = [yield* playStage(run, balance, 0)];
  while (trace.length <= STAGES || (trace.length <= MOST_STAGES && isMakingHeadway(trace))) {
    trace.push(yield* playStage(run, balance, 1));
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
  const arrays = Object.values(run.cohort);
  const balancer = new Balancer(start);
  const takeStock = (balance: number, { input, output }: Usage): Stock => ({
    balance,
    usage: Math.max(input, output),
    copies: arrays.map(({ view }) => view.slice()),
  });
  const trace = [yield* playStage(run, balancer.balance, 0)];
  let best = takeStock(balancer.balance, usageOf(run.gauge.read(), limits));
  while (trace.length <= (best.usage <= 1 ? STAGES : MOST_STAGES)) {
    const { balance } = balancer;
    const end = Math.max(FIRST_STAGES + 1, trace.length + STAGES_PER_BALANCE);
    while (trace.length < end) trace.push(yield* playStage(run, balance, 1));
    run.kernel.prune();
    const usage = usageOf(run.gauge.read(), limits);
    if (usage.input < best.usage && usage.output < best.usage) best = takeStock(balance, usage);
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
function usageOf(readings: Readings, limits: Limits): Usage {
  const isBounded = Number.isFinite(readings.input.limit + readings.output.limit);
  const { input, output } = bounded(readings, isBounded ? limits : { ...limits, confidence: undefined });
  return { input: input / (limits.input || LEAST_LIMIT), output: output / (limits.output || LEAST_LIMIT) };
}

function* playStage({ kernel, search }: Run, balance: number, stages: number): Waves<Stage> {
  yield* search(balance, stages);
  return { balance, ...kernel.totals() };
}
