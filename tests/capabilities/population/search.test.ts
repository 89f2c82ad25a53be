// The search on the example's model: its objective, its limits, and what it leaves behind.

import { describe, expect, test } from "vitest";
import { SearchPart } from "../../../assembly/population/abi.ts";
import { populationAnswerSchema } from "../../../src/capabilities/population/answer.ts";
import { Balancer } from "../../../src/capabilities/population/balance.ts";
import { populationPlannerOf } from "../../../src/capabilities/population/index.ts";
import { Engine } from "../../../src/engine/engine.ts";
import { load, transport } from "../../../src/index.ts";
import { Kernel } from "../../../src/kernel/kernel.ts";
import { decodeBundle } from "../../../src/library/bundles.ts";
import { expectNear, sum, wasserstein } from "../transport/reference.ts";
import { expectConsistent, inputDistance, openCredit } from "./reference.ts";

const { bundle, explainer, rows: table } = await openCredit();
const { features } = explainer.describe();
const rows = table.slice(0, 40);
const request = { rows, target: { class: "good", shift: 0.15 } };
const answer = explainer.population(request);

describe("at a fixed balance", () => {
  test("the answer fits its schema, and its distances are those of its rows", () => {
    expect(populationAnswerSchema.parse(answer)).toEqual(answer);
    expect(answer.status).toBe("feasible");
    expectConsistent(explainer, request, answer);
    expect(Math.abs(answer.inputDistance / inputDistance(features, rows, answer.rows) - 1)).toBeLessThan(
      0.15,
    );
  });

  test("the objective starts from the rows as given, and never rises", () => {
    const { trace, outputs } = answer;
    expect(trace[0].inputDistance).toBe(0);
    expectNear(trace[0].objective, wasserstein(outputs.before, outputs.target) / 2);
    for (const [i, { objective }] of trace.slice(1).entries())
      expect(objective).toBeLessThanOrEqual(trace[i].objective);
    expect(trace.at(-1).objective).toBeLessThan(trace[0].objective / 2);
  });

  test("it beats recourse for each row towards its own target, and asks less of people", () => {
    const plans = rows.map((instance, i) => {
      const target = { class: "good", minProbability: Math.min(1, answer.outputs.before[i] + 0.15) };
      const [plan] = explainer.recourse({
        instance,
        target,
        cost: { norm: "l2" },
        effort: 0.1,
      }).counterfactuals;
      return plan ?? { instance, cost: 0, prediction: explainer.predict({ instance }) };
    });
    const input = inputDistance(
      features,
      rows,
      plans.map(({ instance }) => instance),
    );
    const output = wasserstein(
      plans.map(({ prediction }) => prediction.probabilities.good),
      answer.outputs.target,
    );
    expect(answer.inputDistance + answer.outputDistance).toBeLessThan(input + output);
    expect(sum(answer.costs)).toBeLessThan(sum(plans.map(({ cost }) => cost)));
  });

  test("a greater balance buys a nearer output with a further input", () => {
    const [none, low, high] = [0, 0.1, 0.9].map((balance) => explainer.population({ ...request, balance }));
    expect(none.rows).toEqual(rows);
    expect(high.outputDistance).toBeLessThan(low.outputDistance / 2);
    expect(high.inputDistance).toBeGreaterThan(low.inputDistance * 2);
  });

  test("rows whose outputs are the target in another order are left alone", () => {
    const target = { class: "good", outputs: answer.outputs.before.toReversed() };
    expect(explainer.population({ rows, target, balance: 1 })).toMatchObject({
      rows,
      plans: [],
      outputDistance: 0,
    });
  });

  test.each(["MonteCarlo", "Genetic", "Exact"])("the %s proposer makes headway alone", async (name) => {
    const engine = new Engine(await decodeBundle(bundle), await Kernel.create());
    const alone = populationPlannerOf(engine).population(
      request,
      SearchPart[name] | SearchPart.TopK | SearchPart.Cone,
    );
    expectConsistent(explainer, request, alone);
    expect(alone.trace.at(-1).objective).toBeLessThan(0.6 * alone.trace[0].objective);
    expect(alone.rows).not.toEqual(answer.rows);
  });
});

describe("with limits", () => {
  const { inputDistance: input, outputDistance: output } = answer;

  test.each([0.1, 0.95])("those that a balance of %s keeps are certified", (balance) => {
    const known = explainer.population({ ...request, balance });
    const limits = { input: 1.5 * known.inputDistance, output: 1.5 * known.outputDistance };
    const found = explainer.population({ ...request, limits });
    expect(found.status).toBe("certified");
    expectConsistent(explainer, request, found);
    expect(found.inputDistance).toBeLessThanOrEqual(limits.input);
    expect(found.outputDistance).toBeLessThanOrEqual(limits.output);
  });

  test.each([0.01, 0])("%s times what can be had is uncertified, with the best rows found", (share) => {
    const found = explainer.population({
      ...request,
      limits: { input: share * input, output: share * output },
    });
    expect(found.status).toBe("uncertified");
    expectConsistent(explainer, request, found);
    expect(found.outputDistance).toBeLessThan(found.trace[0].outputDistance / 2);
  });

  test("a balance is where the search starts", () => {
    expectNear(
      explainer.population({ ...request, balance: 0.8, limits: { input, output } }).trace[1].balance,
      0.8,
    );
  });

  test("with a level they bound the upper limits, which have floors", async () => {
    const many = { ...request, rows: table.slice(0, 200), effort: 0.2 };
    const ask = (limits) => explainer.population({ ...many, limits: { ...limits, level: 0.9 } });
    const loose = ask({ input: 1000, output: 1 });
    const column = (values) => values.map((value) => [value]);
    const { after, target } = loose.outputs;
    const [reached, floor] = await Promise.all(
      [after, target].map((source) =>
        transport({ source: column(source), target: column(target), directions: [[1]], level: 0.95 }),
      ),
    );
    expect(loose.status).toBe("certified");
    expectNear(loose.upperLimits.output.limit, reached.upperLimit.value);
    expectNear(loose.upperLimits.output.floor, floor.upperLimit.value);

    const tight = ask({ input: loose.upperLimits.input.floor / 2, output: 1 });
    expect(tight.inputDistance).toBeLessThan(loose.upperLimits.input.floor / 2);
    expect(tight.status).toBe("uncertified");
  });

  test("too few rows have no upper limits, and are not certified", () => {
    const limits = { input: 1000, output: 1, level: 0.9 };
    const { status, upperLimits } = explainer.population({ ...request, rows: rows.slice(0, 4), limits });
    expect([status, upperLimits.input]).toEqual(["uncertified", { limit: null, floor: null }]);
  });

  test.each([0.01, 0.3, 0.99])("the interval narrows to where the gaps are even, at %s", (even) => {
    const balancer = new Balancer(0.5);
    for (let step = 0; step < 40; step++) balancer.narrow({ input: balancer.balance / even, output: 1 });
    expect(balancer.balance).toBeCloseTo(even, 2);
  });
});

describe("one explainer", () => {
  test("answers by the seed alone, whatever it has answered before", async () => {
    const recourse = { instance: rows[1], target: { class: "good", minProbability: 0.9 }, count: 3 };
    const fresh = (await load(bundle)).recourse(recourse);
    explainer.population({ rows: table.slice(50, 120), target: { class: "bad", rate: 0.5 }, maxChanges: 1 });
    expect(explainer.recourse(recourse)).toEqual(fresh);
    expect(explainer.population(request)).toEqual(answer);
    expect(explainer.population({ ...request, seed: 1 }).rows).not.toEqual(answer.rows);
  });

  test("takes no more memory than its largest request, as estimated", async () => {
    const kernel = await Kernel.create();
    const planner = populationPlannerOf(new Engine(await decodeBundle(bundle), kernel));
    const bytes = () => kernel.call.memory.buffer.byteLength;
    const largest = { ...request, rows: table, effort: 0.02 };
    const empty = bytes();
    planner.population(largest);
    const full = bytes();
    for (const size of [10, 1000, 500, 1000]) planner.population({ ...largest, rows: table.slice(0, size) });
    expect(bytes()).toBe(full);
    expect(full - empty).toBeLessThan(planner.budget(largest).bytes);
  });
});
