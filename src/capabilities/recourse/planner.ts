import { Family, LARGEST_AMOUNT, Norm } from "../../../assembly/core/abi.ts";
import type { Bundle } from "../../bundle/bundle.ts";
import { ElsewiseError, quote } from "../../core/errors.ts";
import { familyOf } from "../../kernel/layout.ts";
import type { Predictor } from "../../model/predictor.ts";
import { checkConstraints } from "../../table/constraints.ts";
import { type Feature, isAbsent } from "../../table/feature.ts";
import { checkLinks } from "../../table/links.ts";
import type { RowCodec, Value } from "../../table/row-codec.ts";
import type { Change, Counterfactual, RecourseAnswer, ValidRange } from "./answer.ts";
import type { AddOn } from "./demands/demand.ts";
import { DemandSearch } from "./demands/demand-search.ts";
import type { Finder, Plan, Query, SearchResult } from "./finder.ts";
import type { RecourseKernel } from "./kernel/problem.ts";
import type { Solver, Solvers } from "./kernel/solvers.ts";
import type { Links } from "./links.ts";
import { findObstacles } from "./obstacles.ts";
import { readRanges } from "./ranges.ts";
import type { RecourseRequest } from "./request.ts";
import { type Restriction, rangeRestrictions, restrictionsOf } from "./restrictions.ts";
import type { RuleWriter } from "./rule-writer.ts";
import type { SearchContext } from "./search-context.ts";
import { instruction, sentence } from "./sentence.ts";
import { findSeveral } from "./several.ts";
import { toAims } from "./target.ts";

const NORMS = { l1: Norm.L1, l2: Norm.L2, l0: Norm.L0 };
/** The work budget at an effort of 1. Explaining may take a share of it again. */
const DEFAULT_STEPS = 45_000_000;
const EXPLAINING_SHARE = 0.5;

export function mostSteps({ effort = 1, explain = [] }: RecourseRequest): number {
  return effort * DEFAULT_STEPS * (explain.length > 0 ? 1 + EXPLAINING_SHARE : 1);
}

/** Answers recourse requests for one bundle. */
export class Planner {
  readonly #context: SearchContext;
  readonly #bundle: Bundle;
  readonly #codec: RowCodec;
  readonly #predictor: Predictor;
  readonly #kernel: RecourseKernel;
  readonly #solvers: Solvers;
  readonly #ruleWriter: RuleWriter;
  readonly #links: Links;
  readonly #finder: Finder;

  constructor(context: SearchContext) {
    const { bundle, codec, predictor, kernel, solvers, ruleWriter, links, finder } = context;
    this.#context = context;
    this.#bundle = bundle;
    this.#codec = codec;
    this.#predictor = predictor;
    this.#kernel = kernel;
    this.#solvers = solvers;
    this.#ruleWriter = ruleWriter;
    this.#links = links;
    this.#finder = finder;
  }

  recourse(request: RecourseRequest, addOns: readonly AddOn[] = []): RecourseAnswer {
    const answer = this.#answer(request, addOns);
    if (this.#solvers.memory?.isTooSmall()) {
      // Starting again keeps the answer from depending on what was asked before.
      this.#solvers.memory.grow();
      return this.recourse(request, addOns);
    }
    for (const addOn of addOns) Object.assign(answer, addOn.instanceFields?.(this.#kernel.instance.view));
    const { rows } = this.#bundle;
    if (request.search === "rows" && rows) answer.rows = { searched: rows.count, total: rows.total };
    return answer;
  }

  #answer(request: RecourseRequest, addOns: readonly AddOn[]): RecourseAnswer {
    const values = this.#codec.order(request.instance, "instance");
    const query = this.#query(request, values);
    const aims = toAims(request.target, this.#bundle.classes);
    const isMet = this.#kernel.aim(aims);
    const prediction = this.#predictor.ofInstance();
    const demands = addOns.flatMap(({ demand }) => demand ?? []);
    const demandSearch = new DemandSearch(this.#context, aims, demands, request.search);
    if (isMet && demandSearch.isMetByInstance())
      return { status: "already-met", prediction, lowerBound: 0, counterfactuals: [] };

    const { count = 1, effort = 1, explain = [] } = request;
    const steps = effort * DEFAULT_STEPS;
    const found = findSeveral(this.#kernel, (granted) => demandSearch.find(query, granted), count, steps);
    const isSample = isThinned(this.#bundle, request.search);
    const isProved = found.isProved && !isSample;
    const lowerBound = isSample ? 0 : toCost(found.lowerBound, query.norm);
    if (found.plans.length > 0) {
      const counterfactuals = found.plans.map((plan) => {
        const counterfactual = this.#counterfactual(plan, values, query.norm);
        const granted = (steps * EXPLAINING_SHARE) / found.plans.length;
        for (const addOn of addOns)
          Object.assign(counterfactual, addOn.fields(plan.row, demandSearch.aimOf(plan)));
        if (explain.includes("ranges"))
          counterfactual.ranges = this.#ranges(plan, query, demandSearch, granted);
        return counterfactual;
      });
      return { status: isProved ? "optimal" : "feasible", prediction, lowerBound, counterfactuals };
    }
    if (!isProved) return { status: "unknown", prediction, lowerBound, counterfactuals: [] };
    const why =
      explain.includes("obstacles") &&
      this.#obstacles(request, query, demandSearch, steps * EXPLAINING_SHARE);
    return { status: "infeasible", prediction, lowerBound: null, counterfactuals: [], ...why };
  }

  /** Checks a request against the bundle, and writes its instance, rules and links into the kernel. */
  #query(request: RecourseRequest, values: readonly Value[]): Query {
    const { constraints, links = [], cost, maxChanges = Infinity } = request;
    const solver = this.#solver(request.search);
    const instance = this.#kernel.instance.view;
    this.#codec.encode(values, instance, "instance");
    checkAmounts(instance, this.#bundle.features);
    if (constraints) checkConstraints(constraints, this.#codec);
    checkLinks(links, this.#codec);
    this.#ruleWriter.write(constraints, cost);
    this.#links.write(links.concat(this.#bundle.links ?? []));
    return {
      solver,
      norm: NORMS[cost?.norm ?? "l1"],
      maxChanges: Math.min(maxChanges, instance.length),
    };
  }

  #solver(search: RecourseRequest["search"] = "anywhere"): Solver {
    if (search === "rows" && !this.#bundle.rows) {
      const message = 'This bundle keeps no rows. Pack the model with data, or search "anywhere".';
      throw new ElsewiseError("unsupported-operation", "search", message);
    }
    const solver = this.#solvers[search === "live" ? "live" : "anywhere"];
    if (solver) return solver;
    const { model } = this.#predictor.kernel;
    const message =
      familyOf(model) === Family.Forest && !model.rowOffset
        ? 'This bundle has no live regions. Pack the model with data, or search "anywhere".'
        : 'Live regions exist only for trees with constant leaves and no offset. Search "anywhere", or among "rows".';
    throw new ElsewiseError("unsupported-operation", "search", message);
  }

  #counterfactual(plan: Plan, values: readonly Value[], norm: Norm): Counterfactual {
    const { features } = this.#bundle;
    const after = [...values];
    const changes = plan.changed.map((f): Change => {
      after[f] = this.#codec.decodeValue(f, plan.row[f]);
      return { feature: features[f].name, from: values[f], to: after[f] };
    });
    // A category reads as its list spells it, however the request did.
    const clauses = plan.changed.map((f, i) => {
      const from = this.#codec.decodeValue(f, this.#kernel.instance.view[f]) ?? values[f];
      return instruction(features[f], { ...changes[i], from });
    });
    return {
      instance: this.#codec.name(after),
      changes,
      sentence: sentence(clauses),
      cost: toCost(plan.cost, norm),
      prediction: plan.prediction,
    };
  }

  #ranges(plan: Plan, { norm, maxChanges }: Query, demandSearch: DemandSearch, steps: number): ValidRange[] {
    this.#finder.confine(this.#links.boundsAround(plan.row));
    this.#kernel.pose(norm, maxChanges, Infinity, steps);
    demandSearch.growBox(plan);
    return readRanges(this.#kernel, this.#bundle.features, plan);
  }

  #obstacles(
    request: RecourseRequest,
    { solver }: Query,
    demandSearch: DemandSearch,
    steps: number,
  ): Partial<RecourseAnswer> {
    const instance = this.#kernel.instance.view;
    const search = (restrictions: readonly Restriction[], granted: number): SearchResult => {
      const links = restrictions.flatMap((restriction) =>
        restriction.rule === "link" ? [restriction.link] : [],
      );
      const limits = restrictions.flatMap((restriction) =>
        restriction.rule === "maxChanges" ? [restriction.limit] : [],
      );
      const maxChanges = Math.min(instance.length, ...limits);
      this.#ruleWriter.writeOnly(restrictions);
      const demands = restrictions.flatMap((restriction) =>
        restriction.rule === "demand" ? [demandSearch.demands[restriction.index]] : [],
      );
      this.#links.write(links);
      return demandSearch.find({ solver, norm: Norm.L1, maxChanges }, granted, demands);
    };
    const bundle = this.#bundle;
    const restrictions = [
      ...rangeRestrictions(bundle.features),
      ...restrictionsOf(bundle, "bundle"),
      ...restrictionsOf(request, "request"),
      ...demandSearch.demands.map(
        ({ sentence }, index): Restriction => ({ source: "request", rule: "demand", sentence, index }),
      ),
    ];
    return findObstacles(restrictions, search, steps);
  }
}

function isThinned({ regions, rows }: Bundle, search: RecourseRequest["search"]): boolean {
  if (search === "rows") return rows !== undefined && rows.count < rows.total;
  return search === "live" && regions?.thinned === true;
}

/** A cost that overflows would pass for a change that is not allowed, and so give a false proof. */
function checkAmounts(instance: Float64Array, features: readonly Feature[]): void {
  for (let f = 0; f < instance.length; f++) {
    if (!(Math.abs(instance[f]) > LARGEST_AMOUNT)) continue;
    const feature = features[f];
    if (feature.type === "category" || isAbsent(feature, instance[f])) continue;
    const message = `${quote(feature.name)} is ${instance[f]}, too large to price a change from. Give null if it is missing, or pack it as "special".`;
    throw new ElsewiseError("invalid-request", `instance.${feature.name}`, message);
  }
}

function toCost(kernelCost: number, norm: Norm): number {
  return norm === Norm.L2 ? Math.sqrt(kernelCost) : kernelCost;
}
