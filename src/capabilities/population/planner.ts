import { Norm } from "../../../assembly/core/abi.ts";
import { Setting, Tactic } from "../../../assembly/population/abi.ts";
import { ElsewiseError } from "../../core/errors.ts";
import { createRandom } from "../../core/random.ts";
import { checkConstraints } from "../../table/constraints.ts";
import { checkLinks } from "../../table/links.ts";
import type { SearchContext } from "../recourse/search-context.ts";
import { toTies } from "../recourse/ties.ts";
import { randomDirections } from "../transport/directions.ts";
import type { PopulationAnswer } from "./answer.ts";
import { type Budget, budgetOf, FRESH_DIRECTIONS, SEARCH_DIRECTIONS, STAGES } from "./budget.ts";
import { enrol, toEmbedding } from "./enrolment.ts";
import { Gauge } from "./gauge.ts";
import { type Cohort, type ExactSearch, PopulationKernel, type Waves } from "./kernel.ts";
import { readPlans, tidyRows } from "./plans.ts";
import type { PopulationRequest } from "./request.ts";
import { toSettings } from "./settings.ts";
import { type Outcome, type Run, searchAtBalance, searchWithinLimits } from "./stages.ts";
import { summarise } from "./summary.ts";
import { type Destination, outputOf, rangeOf, rateOf, toDestination } from "./target.ts";
import { verdictOf } from "./verdict.ts";

const DEFAULT_BALANCE = 0.5;
/** A kernel can address 4 GB, and the answer takes room too. */
const MAX_BYTES = 2e9;

type OnStage = (played: number, expected: number) => void;

/** Answers population requests for one bundle. */
export class PopulationPlanner {
  readonly #bench: SearchContext;
  readonly #kernel: PopulationKernel;

  constructor(bench: SearchContext) {
    this.#bench = bench;
    bench.solvers.memory?.grow();
    this.#kernel = new PopulationKernel(bench.kernel, toEmbedding(bench.codec.features));
  }

  budget(request: PopulationRequest): Budget {
    const { columnCount: columns, predictionSteps } = this.#kernel;
    return budgetOf(request, { features: this.#bench.codec.features.length, columns, predictionSteps });
  }

  /** `tactics` is for measuring what each part of the search adds. */
  population(request: PopulationRequest, tactics = Tactic.All, onStage?: OnStage): PopulationAnswer {
    // Without waves, the search never stops.
    return this.#answer(request, tactics, onStage).next().value as PopulationAnswer;
  }

  /** The same for a plain forest, whose trees the caller walks for the random candidates. */
  inWaves(request: PopulationRequest, onStage?: OnStage): Waves<PopulationAnswer> {
    return this.#answer(request, Tactic.All | Tactic.Waves, onStage);
  }

  *#answer(request: PopulationRequest, tactics: Tactic, onStage?: OnStage): Waves<PopulationAnswer> {
    const [bench, kernel] = [this.#bench, this.#kernel];
    this.#check(request);
    const output = outputOf(request.target, bench.bundle.classes);
    const cohort = kernel.createCohort(request.rows.length);
    const given = { values: enrol(bench, kernel, request, output), rows: cohort.rows.view.slice() };
    const before = cohort.outputs.view.slice();
    const range = rangeOf(bench.predictor.kernel.model.link);
    const destination = { output, ...toDestination(request.target, before, range) };
    const cutoff = destination.quota?.cutoff;

    const run = this.#open(request, cohort, destination, tactics, onStage);
    const { balance, trace } = yield* this.#search(run, request);
    tidyRows(bench, kernel, cohort, given, { output, cutoff });
    const { rows, plans } = readPlans(bench, cohort.rows.view, given);
    const { status, ...distances } = verdictOf(run.gauge, request.limits);
    return {
      status,
      rows,
      costs: cohort.costs.toArray().map(Math.sqrt),
      ...distances,
      balance,
      outputs: { before: [...before], after: cohort.outputs.toArray(), target: [...destination.sample] },
      ...(cutoff !== undefined && {
        rate: { before: rateOf(before, cutoff), after: rateOf(cohort.outputs.view, cutoff) },
      }),
      plans,
      byFeature: summarise(plans, bench.codec),
      trace,
    };
  }

  #check(request: PopulationRequest): void {
    const { constraints = {}, links = [], target, rows } = request;
    checkConstraints(constraints, this.#bench.codec);
    checkLinks(links, this.#bench.codec);
    const stray = (["balance", "limits"] as const).find((field) => request[field] !== undefined);
    if (stray && target.rate !== undefined) {
      const message = `A rate is met outright, by the rows for which that costs least, so it takes no ${stray}. To hold the changes down, give maxRows or maxCost.`;
      throw new ElsewiseError("invalid-request", stray, message);
    }
    const excess = this.budget(request).bytes / MAX_BYTES;
    if (excess > 1) {
      const message = `${rows.length} rows of this model do not fit in memory. Give at most ${Math.floor(rows.length / excess)}.`;
      throw new ElsewiseError("limit-exceeded", "rows", message);
    }
  }

  #open(
    request: PopulationRequest,
    cohort: Cohort,
    destination: Destination,
    tactics: Tactic,
    onStage?: OnStage,
  ): Run {
    const { bundle, codec, kernel: problem, solvers, rulebook, finder } = this.#bench;
    const kernel = this.#kernel;
    const links = (request.links ?? []).concat(bundle.links ?? []);
    const settings = toSettings(request, destination, links, codec, tactics);
    const random = createRandom(request.seed ?? 0);
    const [searched, fresh] = [SEARCH_DIRECTIONS, FRESH_DIRECTIONS].map((count) =>
      randomDirections(count, kernel.columnCount, random),
    );
    const gauge = new Gauge(kernel, cohort, destination.sample, fresh, request.limits?.confidence);
    kernel.open(settings, gauge.before, destination.sample, searched);
    problem.plansChanging.view.fill(0);

    const { stageSteps, exactSteps } = this.budget(request);
    const brief = { solver: solvers.anywhere, norm: Norm.L2, maxChanges: settings[Setting.MaxChanges] };
    let played = 0;
    const searchExactly: ExactSearch = (ceiling) => {
      const granted = exactSteps(played);
      rulebook.write(request.constraints);
      const ties = toTies(links, codec, problem.instance.view);
      const { plan, stepsLeft } = finder.find({ ...brief, ties, ceiling }, granted);
      return { row: plan?.row, steps: granted - stepsLeft };
    };
    return {
      kernel,
      cohort,
      gauge,
      *search(balance, stages) {
        yield* kernel.run(balance, stages * stageSteps, searchExactly);
        played += stages;
        // Any stage past the usual ones may be the last, and the answer is still to be made.
        onStage?.(played, Math.max(played, STAGES) + 1);
      },
    };
  }

  #search(run: Run, { target, balance, limits }: PopulationRequest): Waves<Outcome> {
    if (limits) return searchWithinLimits(run, limits, balance);
    return searchAtBalance(run, target.rate === undefined ? (balance ?? DEFAULT_BALANCE) : 0);
  }
}
