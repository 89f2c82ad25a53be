// One suite for every device. The library, on the CPU, says what is right.

import { describe, expect, onTestFinished, test, vi } from "vitest";
import { populationAnswerSchema } from "../../src/capabilities/population/answer.ts";
import { LiveSearch } from "../../src/capabilities/recourse/kernel/live-search.ts";
import { transport } from "../../src/index.ts";
import { openEngine } from "../../src/library/bundles.ts";
import { prepare } from "../../src/library/task.ts";
import { expectConsistent, judge, openCredit } from "../capabilities/population/reference.ts";
import { createWorld } from "../capabilities/recourse/small-world.ts";
import { sum, times } from "../capabilities/transport/reference.ts";
import { bundleOf, LINKS, randomInstance, randomModel } from "../model/random-model.ts";
import { cramped, ON_GPU, open, operation, sample, solve } from "./solvers.ts";

const credit = await openCredit();
const worlds = await Promise.all(times(LINKS.length, createWorld));
const library = async (bytes, name, request) => prepare(await openEngine(bytes), name, request).run();
const gap = (found, wanted) => Math.abs(found / wanted - 1);

describe.for([
  ["the CPU", await open("cpu"), /^cpu$/],
  ["WebGPU", await open("gpu"), ON_GPU],
  ["WebGPU within small limits", cramped({ bufferBytes: 2 ** 14, workgroups: 2 }), ON_GPU],
])("on %s", ([, solver, device]) => {
  async function solved(order, where = device) {
    const solution = await solve(solver, order);
    expect(solution).toMatchObject({ warnings: [], device: expect.stringMatching(where) });
    return solution.result;
  }

  async function expectLibrarys(bytes, name, request, where) {
    const result = await solved(operation(bytes, name, request), where);
    expect(result, JSON.stringify({ ...request, instances: undefined })).toEqual(
      await library(bytes, name, request),
    );
    return result.results;
  }

  describe("predict", () => {
    test.for(["single", "double"])(
      "is the library's to the last bit, for every link in %s precision",
      async (precision) => {
        for (const [seed, link] of [...LINKS, ...LINKS].entries()) {
          const bytes = await bundleOf(
            randomModel(seed % 3 ? "forest" : "zero bands", seed, { link, precision }),
          );
          await expectLibrarys(bytes, "predict", {
            instances: times(100, (i) => randomInstance(100 * seed + i)),
          });
        }
      },
    );

    test("a bad instance spoils only its own result", async () => {
      const instances = credit.rows.with(3, { ...credit.rows[3], Housing: "castle" }).with(700, { Agee: 1 });
      const results = await expectLibrarys(credit.bundle, "predict", { instances });
      expect(results.flatMap(({ error }, i) => (error ? i : []))).toEqual([3, 700]);
      await expectLibrarys(credit.bundle, "predict", { instances: [{ Agee: 1 }] });
    });
  });

  describe("live recourse", () => {
    const request = { instances: credit.rows.slice(0, 300), target: { class: "good" }, search: "live" };

    test.for([
      {},
      { cost: { norm: "l2", weights: { Amount: { decrease: 3 }, Housing: -0 } }, explain: ["ranges"] },
      { constraints: { Duration: { maxDecrease: 6 }, Purpose: { fixed: true } }, maxChanges: 4 },
      { target: { class: "good", minProbability: 0.4 } },
    ])("is the library's on the example, with %j", async (more) => {
      const results = await expectLibrarys(credit.bundle, "recourse", { ...request, ...more });
      expect(results.some(({ answer }) => answer.status === "optimal")).toBe(true);
    });

    test("leaves the kernel only the ties to search", async () => {
      const settle = vi.spyOn(LiveSearch.prototype, "settle");
      onTestFinished(() => settle.mockRestore());
      const { results } = await solved(operation(credit.bundle, "recourse", request));
      const searches = results.filter(({ answer }) => answer.status !== "already-met").length;
      expect(settle.mock.calls.length / searches).toBeCloseTo(device === ON_GPU ? 1 : 0, 1);
    });

    test("is the library's under every kind of rule, with ties and odd values", async () => {
      const statuses = new Set();
      for (const { bytes, table, drawRequest } of worlds) {
        for (let turn = 0; turn < 6; turn++) {
          const { instance, count: _, cost, ...rules } = drawRequest();
          const results = await expectLibrarys(bytes, "recourse", {
            ...rules,
            cost: { ...cost, norm: turn % 2 ? "l1" : "l2" },
            instances: [instance, { age: "old" }, ...table.slice(25 * turn, 25 * (turn + 1))],
            search: "live",
            explain: turn === 0 ? ["obstacles"] : [],
          });
          for (const { answer } of results) statuses.add(answer?.status ?? "error");
        }
      }
      expect([...statuses].sort()).toEqual(["already-met", "error", "infeasible", "optimal"]);
    });
  });

  describe("transport", () => {
    const far = (rows) => rows.map((row) => row.map((value) => value + 1e9));
    test.for([
      ["samples of two sizes", { source: sample(1500, 7), target: sample(1111, 7, 0.3), level: 0.9 }],
      [
        "samples far from 0",
        { source: far(sample(257, 3)), target: far(sample(256, 3, 0.5)), directions: 9 },
      ],
      ["many ties", { source: sample(900, 3), target: sample(500, 3, 1), directions: [[0, 0, 1]] }],
      ["one row each", { source: [[1, 2]], target: [[3, 5]], level: 0.9, directions: 300 }],
      ["a wild row", { source: [...sample(999, 2), [1e12, 0]], target: sample(33, 2, 1), directions: 4 }],
    ])("agrees with the library for %s", async ([, request]) => {
      const [found, wanted] = [await solved({ kind: "transport", request }), await transport(request)];
      if (device !== ON_GPU) expect(found).toEqual(wanted);
      expect(Object.keys(found)).toEqual(Object.keys(wanted));
      expect(gap(found.distance, wanted.distance)).toBeLessThan(1e-6);
      expect(gap(sum(found.rowScores), found.distance)).toBeLessThan(1e-12);
      const gaps = found.rowScores.map((score, i) => gap(score, wanted.rowScores[i]) || 0);
      expect(Math.max(...gaps)).toBeLessThan(1e-2);
      expect(sum(gaps) / gaps.length).toBeLessThan(1e-5);
      if (wanted.upperLimit) expect(gap(found.upperLimit.value, wanted.upperLimit.value)).toBeLessThan(1e-6);
      else expect(found.upperLimit).toBe(wanted.upperLimit);
    });
  });

  describe("population", () => {
    const rows = credit.rows.slice(0, 200);

    test.for([
      { target: { class: "good", shift: 0.15 } },
      { target: { class: "good", shift: 0.15 }, maxRows: 40, maxChanges: 2 },
      { target: { class: "good", rate: 0.9 } },
    ])("is true to the model, and as good as the library's, with %j", async (more) => {
      const request = { rows, ...more };
      const found = await solved(operation(credit.bundle, "population", request));
      const wanted = credit.explainer.population(request);
      if (device !== ON_GPU) expect(found).toEqual(wanted);
      expect(populationAnswerSchema.parse(found).status).toBe(wanted.status);
      expectConsistent(credit.explainer, request, found);
      expect(found.plans.length).toBeLessThanOrEqual(more.maxRows ?? rows.length);
      expect(gap(found.trace.at(-1).objective, wanted.trace.at(-1).objective)).toBeLessThan(0.1);
    });

    test("keeps every rule", async () => {
      for (const { bytes, explainer, table, drawRequest } of worlds.slice(3, 8)) {
        const { constraints, links, maxChanges } = drawRequest();
        const target = { class: explainer.describe().classes?.[0], shift: 0.2 };
        const request = { rows: table.slice(0, 50), target, constraints, links, maxChanges, effort: 0.1 };
        const found = await solved(operation(bytes, "population", request));
        expectConsistent(explainer, request, found);
        for (const { row } of found.plans) expect(judge(request, table[row], found.rows[row])).toBeTruthy();
      }
    });
  });

  test("work that no shader covers runs on the CPU, and says so", async () => {
    const instances = credit.rows.slice(0, 5);
    const recourse = { instances, target: { class: "good" } };
    const network = await bundleOf(randomModel("trees and network", 1));
    for (const order of [
      [credit.bundle, "describe", undefined],
      [credit.bundle, "predict", { instance: instances[0] }],
      [network, "predict", { instances: times(5, randomInstance) }],
      [credit.bundle, "recourse", recourse],
      [credit.bundle, "recourse", { ...recourse, search: "live", count: 2 }],
      [credit.bundle, "recourse", { ...recourse, search: "live", cost: { norm: "l0" } }],
    ]) {
      await expectLibrarys(...order, /^cpu$/);
    }
  });

  test.for([
    ["target.class", "recourse", { instances: [credit.rows[0]], target: { class: "fair" }, search: "live" }],
    [
      "rows.1.Housing",
      "population",
      {
        rows: [credit.rows[0], { ...credit.rows[0], Housing: "castle" }],
        target: { class: "good", shift: 0.1 },
      },
    ],
    ["instances", "predict", { instances: [] }],
    ["source.1.0", "transport", { source: [[1], [null]], target: [[1]] }],
    ["", "transport", null],
  ])("a fault in %j of %s is the library's error", async ([field, name, request]) => {
    const order = name === "transport" ? { kind: name, request } : operation(credit.bundle, name, request);
    await expect(solve(solver, order)).rejects.toMatchObject({ name: "ElsewiseError", field });
  });
});
