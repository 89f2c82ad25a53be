import { describe, expect, test } from "vitest";
import { toAims } from "../../../src/capabilities/recourse/target.ts";
import { refitsOf, uncertainty } from "../../../src/capabilities/uncertainty/index.ts";
import { openEngine } from "../../../src/library/bundles.ts";
import { fitted, METHODS, mean, table, threeClasses, twoClasses, values } from "./support.ts";

const KINDS = ["p", "q", "r"];
const range = (length, from) => Array.from({ length }, (_, i) => from + i / 2);
const features = {
  features: [
    { name: "a", min: -3, max: 3, step: 0.5, scale: 1 },
    { name: "b", min: 0, max: 10, step: 0.5, scale: 2 },
  ],
};
const GRID = range(13, -3).flatMap((a) => range(21, 0).flatMap((b) => KINDS.map((kind) => ({ a, b, kind }))));
const INSTANCES = [30, 211, 347, 420, 719].map((place) => GRID[place]);
const costOf = (from, to) =>
  Math.abs(to.a - from.a) + Math.abs(to.b - from.b) / 2 + Number(to.kind !== from.kind);

async function setUp(method, labelOf) {
  const rows = table(120, (row) => ({
    kind: KINDS[row.row % 3],
    ...labelOf({ ...row, a: row.a + (row.row % 3) / 2 }),
  }));
  const explainer = await fitted(rows, method, { features });
  const engine = await openEngine(explainer.bundle);
  const rowOf = ({ a, b, kind }) => Float64Array.of(a, b, KINDS.indexOf(kind));
  const sharesFor = (target) => {
    const [aim] = toAims(target, engine.bundle.classes);
    const { fields } = uncertainty.addOn(engine, { instance: {}, target });
    return GRID.map((point) => fields(rowOf(point), aim).refitShare);
  };
  const leastCost = (instance, shares, least) =>
    Math.min(...GRID.filter((_, i) => shares[i] >= least).map((point) => costOf(instance, point)));
  return {
    ...explainer,
    sharesFor,
    leastCost,
    refitted: (point) => refitsOf(engine).score(rowOf(point)).refitted,
  };
}

describe.each(METHODS)("%s", async (method) => {
  const [classifier, regressor] = [await setUp(method, twoClasses), await setUp(method, values)];

  test.each([
    [classifier, { class: "1" }, (score) => score > 0],
    [classifier, { class: "0", minProbability: 0.7 }, (score) => score < Math.log(0.3 / 0.7)],
    [regressor, { ranges: [[null, 2]] }, (score) => score <= 2],
    [regressor, { ranges: [[8, 9.9]] }, (score) => score >= 8 && score <= 9.9],
  ])("target %# gets the cheapest plan that enumeration finds", (model, target, holds) => {
    const shares = model.sharesFor(target);
    for (const instance of INSTANCES) {
      for (const minRefitShare of [0.6, 0.95, 0.999]) {
        const { status, counterfactuals } = model.recourse({ instance, target, minRefitShare });
        const cost = model.leastCost(instance, shares, minRefitShare);
        expect(status).toBe(cost === 0 ? "already-met" : cost === Infinity ? "infeasible" : "optimal");
        for (const plan of counterfactuals) {
          expect(plan.cost).toBeCloseTo(cost, 9);
          expect(plan.refitShare).toBeGreaterThanOrEqual(minRefitShare);
          const counted = mean([...model.refitted(plan.instance)[0]].map((score) => Number(holds(score))));
          expect(Math.abs(plan.refitShare - counted)).toBeLessThan(0.04);
        }
      }
    }
  });

  test("a plain plan holds in about half, and a demand can be the obstacle", () => {
    const request = { instance: INSTANCES[0], target: { ranges: [[5, 5.4]] as [number, number][] } };
    const [plan] = classifier.recourse({ ...request, target: { class: "1" } }).counterfactuals;
    expect(plan.refitShare).toBeGreaterThan(0.5);
    expect(plan.refitShare).toBeLessThan(0.85);
    expect(regressor.recourse({ ...request, minRefitShare: 0.9, explain: ["obstacles"] })).toMatchObject({
      status: "infeasible",
      obstacles: expect.arrayContaining([
        expect.objectContaining({ sentence: "The plan must hold in 90% of refits" }),
      ]),
    });
  });

  test("among three classes, plans hold as often as was demanded, and cost little more than the least", async () => {
    const model = await setUp(method, threeClasses);
    const ratios = [{ class: "p" }, { class: "q" }, { class: "q", minProbability: 0.5 }].flatMap((target) => {
      const shares = model.sharesFor(target);
      return INSTANCES.flatMap((instance) => {
        const cost = model.leastCost(instance, shares, 0.8);
        const { lowerBound, counterfactuals } = model.recourse({ instance, target, minRefitShare: 0.8 });
        expect(counterfactuals).toHaveLength(Number(cost > 0 && cost < Infinity));
        expect(lowerBound).toBeLessThanOrEqual(cost + 1e-9);
        return counterfactuals.map((plan) => {
          const [p, q, r] = model.refitted(plan.instance);
          const holds = (_, b) => {
            const [own, rival] = target.class === "p" ? [p[b], q[b]] : [q[b], p[b]];
            return Number(
              target.minProbability
                ? Math.exp(own) >= Math.exp(rival) + Math.exp(r[b])
                : own >= Math.max(rival, r[b]),
            );
          };
          expect(plan.refitShare).toBe(mean([...p].map(holds)));
          expect(plan.refitShare).toBeGreaterThanOrEqual(0.8);
          return plan.cost / cost;
        });
      });
    });
    expect(mean(ratios)).toBeLessThan(1.15);
  });
});
