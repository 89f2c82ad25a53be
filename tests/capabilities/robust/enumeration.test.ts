import { describe, expect, it } from "vitest";
import { Link } from "../../../assembly/core/abi.ts";
import { asPlan, boxOf, everyPlan, meets, product } from "../recourse/enumeration.ts";
import { createRobustWorld } from "./reference.ts";

// A longer hunt: WORLDS=400 npm run test:hunt -- robust/enumeration
const worlds = Number(process.env.WORLDS ?? 8);

/** Calls back with each seeded request that needs a plan, and with all of its robust ones. */
async function forEachRequest(options, firstSeed, check) {
  for (let seed = firstSeed; seed < firstSeed + worlds; seed++) {
    const world = await createRobustWorld(seed, options);
    for (let i = 0; i < 6; i++) {
      const request = world.draw();
      const label = `seed ${seed}: ${JSON.stringify(request)}`;
      const marginOf = (point) => world.reference.margin(point, request.target, request.robustness);
      if (marginOf(request.instance) >= 0) {
        expect(world.explainer.recourse(request).status, label).toBe("already-met");
        continue;
      }
      const plans = everyPlan(world.predict, request).filter(({ point }) => marginOf(point) >= 0);
      const isConvex = !(request.target.minProbability && world.source.link === Link.NormalisedSigmoids);
      check({ ...world, request, plans, marginOf, isConvex, label });
    }
  }
}

/** Checks that plans are valid and carry their margins, and that the answer claims nothing false. */
function expectSound({ status, lowerBound, counterfactuals }, { predict, request, plans, marginOf, label }) {
  expect(lowerBound ?? Infinity, label).toBeLessThanOrEqual((plans[0]?.cost ?? Infinity) + 1e-12);
  expect(status === "infeasible", label).toBe(lowerBound === null);
  let open = plans;
  for (const given of counterfactuals) {
    const plan = asPlan(predict, request, given.instance);
    expect(plans, label).toContainEqual(plan);
    expect(given.prediction, label).toEqual(predict(given.instance));
    expect(given.worstCase.margin, label).toBeCloseTo(marginOf(given.instance), 6);
    if (status === "optimal") expect(given.cost, label).toBeCloseTo(open[0].cost, 9);
    open = open.filter(({ changed }) => !plan.changed.every((name) => changed.includes(name)));
  }
  if (status === "optimal" && counterfactuals.length !== (request.count ?? 1))
    expect(open, label).toEqual([]);
}

describe("robust plans, against the enumeration of every plan", () => {
  it.each([
    ["in doubles", {}, 0],
    ["with one-hot columns, in floats", { oneHot: true, precision: "single" }, 10_000],
  ])("are proved on a linear model %s, and true on any budget", async (_, options, firstSeed) => {
    const statuses = new Set();
    let needless = 0;
    await forEachRequest(options, firstSeed, (trial) => {
      const { explainer, request, plans, isConvex, label } = trial;
      for (const effort of [1e-6, 1e-3, 3e-3, 1]) {
        const answer = explainer.recourse({ ...request, effort });
        expectSound(answer, trial);
        statuses.add(answer.status);
        if (effort === 1 && isConvex)
          expect(answer.status, label).toBe(plans.length > 0 ? "optimal" : "infeasible");
      }
      needless += Number(meets(trial.predict(request.instance), request.target));
    });
    expect(statuses).toEqual(new Set(["optimal", "feasible", "infeasible", "unknown"]));
    expect(needless).toBeGreaterThan(0);
  });

  it("are found on a network, and are nearly always the cheapest", async () => {
    let [possible, cheapest] = [0, 0];
    await forEachRequest({ kind: "network" }, 20_000, (trial) => {
      const answer = trial.explainer.recourse({ ...trial.request, effort: 0.2 });
      expectSound(answer, trial);
      possible += Number(trial.plans.length > 0);
      cheapest += Number(answer.counterfactuals[0]?.cost < trial.plans[0]?.cost + 1e-9);
    });
    expect(cheapest).toBeGreaterThan(0.9 * possible);
  });

  it("have ranges in which every point is robust, and obstacles that name the demand only where it is one", async () => {
    let [widened, blamed] = [0, 0];
    await forEachRequest({}, 30_000, ({ explainer, predict, request, marginOf, label }) => {
      const { counterfactuals, obstacles } = explainer.recourse({
        ...request,
        explain: ["ranges", "obstacles"],
      });
      for (const plan of counterfactuals) {
        const points = product(boxOf(plan));
        for (const point of points.map((changes) => ({ ...plan.instance, ...changes }))) {
          expect(asPlan(predict, request, point), label).toBeDefined();
          expect(marginOf(point), label).toBeGreaterThanOrEqual(0);
        }
        widened += Number(points.length > 1);
      }
      if (!obstacles || everyPlan(predict, request).length === 0) return;
      expect(obstacles, label).toContainEqual(expect.objectContaining({ rule: "demand", source: "request" }));
      blamed++;
    });
    expect(widened).toBeGreaterThan(0);
    expect(blamed).toBeGreaterThan(0);
  });

  it.each(["linear", "network"])("are proved among the real rows of a %s classifier", async (kind) => {
    let found = 0;
    await forEachRequest({ kind }, 40_000, (trial) => {
      const real = new Set(trial.table.map((row) => JSON.stringify(row)));
      const plans = trial.plans.filter(({ point }) => real.has(JSON.stringify(point)));
      const answer = trial.explainer.recourse({ ...trial.request, search: "rows" });
      expectSound(answer, { ...trial, plans });
      expect(answer.status, trial.label).toBe(plans.length > 0 ? "optimal" : "infeasible");
      expect(answer.rows).toEqual({ searched: 150, total: 150 });
      found += answer.counterfactuals.length;
    });
    expect(found).toBeGreaterThan(worlds / 2);
  });
});
