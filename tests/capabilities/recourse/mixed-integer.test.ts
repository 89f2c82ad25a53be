import { readFileSync } from "node:fs";
import loadHighs from "highs";
import { describe, expect, it } from "vitest";
import { load, pack } from "../../../src/index.ts";
import { decodeBundle } from "../../../src/library/bundles.ts";
import { forestProgram } from "./forest-program.ts";

const highs = await loadHighs();
const NORMS = ["l1", "l2", "l0"];

async function expectOptima(options, cases) {
  const bytes = await pack(options);
  const [bundle, explainer] = [await decodeBundle(bytes), await load(bytes)];
  let planned = 0;
  for (const { request, demands } of cases) {
    const { status, counterfactuals } = explainer.recourse(request);
    if (status === "already-met") continue;
    const solution = highs.solve(forestProgram(bundle, request, demands), { mip_rel_gap: 0 });
    const label = JSON.stringify(request);
    expect(status, label).toBe(solution.Status.toLowerCase());
    if (status === "infeasible") continue;
    const optimum = request.cost.norm === "l2" ? Math.sqrt(solution.ObjectiveValue) : solution.ObjectiveValue;
    expect(counterfactuals[0].cost, label).toBeCloseTo(optimum, 5);
    planned++;
  }
  expect(planned).toBeGreaterThan(cases.length / 3);
}

describe("against HiGHS", { timeout: 180_000 }, () => {
  it("agrees on German Credit", async () => {
    const read = (file) => readFileSync(`examples/credit/${file}`, "utf8");
    const [names, ...rows] = read("data.csv")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const cases = rows
      .filter((cells) => cells.at(-1) === "bad")
      .slice(0, 8)
      .map((cells, i) => {
        const values = cells
          .slice(0, -1)
          .map((cell, c) => [names[c], /^\d+$/.test(cell) ? Number(cell) : cell]);
        const minProbability = [0.6, 0.9][i % 2];
        return {
          request: {
            instance: Object.fromEntries(values),
            target: { class: "good", minProbability },
            constraints: { Checking: { fixed: i % 4 < 2 }, Sex: { fixed: true } },
            cost: { norm: NORMS[i % 3] },
            maxChanges: i % 5 === 1 ? 2 : undefined,
          },
          demands: [{ weights: [1], least: Math.log(minProbability / (1 - minProbability)) }],
        };
      });
    await expectOptima({ model: read("model.json"), data: read("data.csv"), label: "Risk" }, cases);
  });

  it("agrees on three classes", async () => {
    const model = readFileSync("tests/fixtures/xgboost/3.4-multiclass/model.json");
    const names = (await load(await pack({ model }))).describe().features.map(({ name }) => name);
    const grids = [
      { min: -3, max: 3, step: 0.125, scale: 1 },
      { min: 0, max: 5, step: 1, scale: 2 },
      { min: 0, max: 5e7, step: 1e6, scale: 1e7 },
    ];
    const features = grids.map((grid, f) => ({ name: names[f], type: "number", ...grid }));
    const cases = Array.from({ length: 27 }, (_, i) => {
      const wanted = Math.floor(i / 3) % 3;
      const values = [(i % 7) * 0.7 - 2, i % 5, (i % 4) * 1.1e7];
      const leadOver = (rival) => ({
        weights: [0, 1, 2].map((k) => (k === wanted) - (k === rival)),
        least: 0,
      });
      return {
        request: {
          instance: Object.fromEntries(names.map((name, f) => [name, values[f]])),
          target: { class: String(wanted) },
          cost: { norm: NORMS[i % 3] },
        },
        demands: [0, 1, 2].filter((k) => k !== wanted).map(leadOver),
      };
    });
    await expectOptima({ model, features: { features } }, cases);
  });
});
