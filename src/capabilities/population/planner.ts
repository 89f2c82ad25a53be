import { Norm } from "../../../assembly/core/abi.ts";
import { SearchPart, Setting } from "../../../assembly/population/abi.ts";
import { ElsewiseError } from "../../core/errors.ts";
import { levelOf } from "../../core/level.ts";
import { createRandom } from "../../core/random.ts";
import { checkConstraints } from "../../table/constraints.ts";
import { checkLinks } from "../../table/links.ts";
import type { SearchContext } from "../recourse/search-context.ts";
import { randomDirections } from "../transport/directions.ts";
import type { PopulationAnswer } from "./answer.ts";
import { type Budget, budgetOf, FRESH_DIRECTIONS, SEARCH_DIRECTIONS, STAGES } from "./budget.ts";
import { Distances } from "./distances.ts";
import { type ExactSearch, type Population, PopulationKernel, type Waves } from "./kernel.ts";
import { readPlans, tidyRows } from "./plans.ts";
import type { PopulationRequest } from "./request.ts";
import { addRows, toInputSpace } from "./rows.ts";
import { toSettings } from "./settings.ts";
import { type Outcome, type Run, searchAtBalance, searchWithinLimits } from "./stages.ts";
import { finalStatus } from "./status.ts";
import { summarise } from "./summary.ts";
import { type Destination, outputOf, rangeOf, rateOf, toDestination } from "./target.ts";

const DEFAULT_BALANCE = 0.5;
/** A kernel can address 4 GB, and the answer takes room too. */
const MAX_BYTES = 2e9;

type OnStage = (stagesRun: number, expected: number) => void;

/** Answers population requests for one bundle. */
export class PopulationPlanner {
  readonly #context: SearchContext;
  readonly #kernel: PopulationKernel;

  constructor(context: SearchContext) {
    this.#context = context;
    context.solvers.memory?.grow();
    this.#kernel = new PopulationKernel(context.kernel, context.links, toInputSpace(context.codec.features));
  }

  budget(request: PopulationRequest): Budget {
    const { columnCount: columns, predictionSteps } = this.#kernel;
    return budgetOf(request, { features: this.#context.codec.features.length, columns, predictionSteps });
  }

  /** `parts` is for measuring what each part of the search adds. */
  population(request: PopulationRequest, parts = SearchPart.All, onStage?: OnStage): PopulationAnswer {
    // Without waves, the search never stops.
    return this.#answer(request, parts, onStage).next().value as PopulationAnswer;
  }

  /** The same for a plain forest, whose trees the caller walks for the random candidates. */
  inWaves(request: PopulationRequest, onStage?: OnStage): Waves<PopulationAnswer> {
    return this.#answer(request, SearchPart.All | SearchPart.Waves, onStage);
  }

  *#answer(request: PopulationRequest, parts: SearchPart, onStage?: OnStage): Waves<PopulationAnswer> {
    const [context, kernel] = [this.#context, this.#kernel];
    this.#check(request);
    const output = outputOf(request.target, context.bundle.classes);
    const population = kernel.createPopulation(request.rows.length);
    const given = { values: addRows(context, kernel, request, output), rows: population.rows.view.slice() };
    const before = population.outputs.view.slice();
    const range = rangeOf(context.predictor.kernel.model.link);
    const destination = { output, ...toDestination(request.target, before, range) };
    const cutoff = destination.quota?.cutoff;

    const run = this.#open(request, population, destination, parts, onStage);
    const { balance, trace } = yield* this.#search(run, request);
    tidyRows(context, kernel, population, given, { output, cutoff });
    const { rows, plans } = readPlans(context, population.rows.view, given);
    const { status, ...distances } = finalStatus(run.distances, request.limits);
    return {
      status,
      rows,
      costs: population.costs.toArray().map(Math.sqrt),
      ...distances,
      balance,
      outputs: { before: [...before], after: population.outputs.toArray(), target: [...destination.sample] },
      ...(cutoff !== undefined && {
        rate: { before: rateOf(before, cutoff), after: rateOf(population.outputs.view, cutoff) },
      }),
      plans,
      byFeature: summarise(plans, context.codec),
      trace,
    };
  }

  #check(request: PopulationRequest): void {
    const { constraints = {}, links = [], target, rows } = request;
    checkConstraints(constraints, this.#context.codec);
    checkLinks(links, this.#context.codec);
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
    population: Population,
    destination: Destination,
    parts: SearchPart,
    onStage?: OnStage,
  ): Run {
    const { bundle, codec, kernel: problem, solvers, ruleWriter, links, finder } = this.#context;
    const kernel = this.#kernel;
    links.write((request.links ?? []).concat(bundle.links ?? []));
    const settings = toSettings(request, destination, codec.features.length, parts);
    const random = createRandom(request.seed ?? 0);
    const [searched, fresh] = [SEARCH_DIRECTIONS, FRESH_DIRECTIONS].map((count) =>
      randomDirections(count, kernel.columnCount, random),
    );
    const distances = new Distances(kernel, population, destination.sample, fresh, levelOf(request.limits));
    kernel.open(settings, distances.before, destination.sample, searched);
    problem.plansChanging.view.fill(0);

    const { stageSteps, exactSteps } = this.budget(request);
    const query = { solver: solvers.anywhere, norm: Norm.L2, maxChanges: settings[Setting.MaxChanges] };
    let stagesRun = 0;
    const searchExactly: ExactSearch = (ceiling) => {
      const granted = exactSteps(stagesRun);
      ruleWriter.write(request.constraints);
      const { plan, stepsLeft } = finder.find({ ...query, ceiling }, granted);
      return { row: plan?.row, steps: granted - stepsLeft };
    };
    return {
      kernel,
      population,
      distances,
      *search(balance, stages) {
        yield* kernel.run(balance, stages * stageSteps, searchExactly);
        stagesRun += stages;
        // Any stage past the usual ones may be the last, and the answer is still to be made.
        onStage?.(stagesRun, Math.max(stagesRun, STAGES) + 1);
      },
    };
  }

  #search(run: Run, { target, balance, limits }: PopulationRequest): Waves<Outcome> {
    if (limits) return searchWithinLimits(run, limits, balance);
    return searchAtBalance(run, target.rate === undefined ? (balance ?? DEFAULT_BALANCE) : 0);
  }
}
