import loadHighs from "highs";
import { describe, expect, it } from "vitest";
import { load } from "../../../../src/index.ts";
import { createSampler } from "../../../model/random-model.ts";
import { bundleOfTrees, drawFeatures, drawRow, drawSide, drawTree, loadPolytope, YES } from "./models.ts";
import { project, reach, sidesOf } from "./programs.ts";

// A longer hunt: WORLDS=2000 npm run test:hunt -- oblique/highs
const WORLDS = Number(process.env.WORLDS ?? 24);
const highs = await loadHighs();

function expectCost(answer, least, label) {
  if (answer.status === "already-met") return;
  expect(answer.status, label).toBe(least < Infinity ? "optimal" : "infeasible");
  if (least === Infinity) return;
  const [{ cost, prediction }] = answer.counterfactuals;
  expect(prediction.class, label).toBe("yes");
  expect(Math.abs(cost - least), label).toBeLessThan(1e-5 * (1 + least));
}

function drawWeights(sampler, features) {
  const weight = () => sampler.pick([1, 1, 0.02, 30, { increase: 2, decrease: 0.5 }]);
  return sampler.chance(0.5) ? {} : Object.fromEntries(features.map(({ name }) => [name, weight()]));
}

const times = (factor, { inputs, weights, atMost }) => ({
  inputs,
  weights: weights.map((w) => factor * w),
  atMost: factor * atMost,
});

/** Each draws the sides of a polytope near a row. */
const SHAPES = {
  "general polytopes": (sampler, side, count) =>
    Array.from({ length: count }, () => side(0.1 + sampler.below(3))),
  "polytopes that may be empty": (sampler, side, count) =>
    Array.from({ length: count }, () => side(2 * sampler.amount())),
  "tied weights": (sampler, side, count) =>
    Array.from({ length: count }, () => side(0.5, () => sampler.pick([-1, 1]))),
  "repeated and parallel sides": (_, side, count) =>
    Array.from({ length: count }, () => side(0.3)).flatMap((one) => [
      one,
      times(3, one),
      { ...one, atMost: one.atMost + 0.1 },
    ]),
  "many sides through one vertex": (sampler, side, count) =>
    Array.from({ length: 2 * count }, () => side(0, () => 0.1 + Math.abs(sampler.amount()))),
  "thin slabs": (_, side, count) =>
    Array.from({ length: 1 + (count >> 3) }, () => side(5e-6)).flatMap((one) => [
      one,
      times(-1, { ...one, atMost: one.atMost - 1e-5 }),
    ]),
};

describe("oblique projections against HiGHS", () => {
  describe.each(["l1", "l2"])("in %s", (norm) => {
    it.each(Object.keys(SHAPES))("agrees on %s", async (shape) => {
      let planned = 0;
      for (let seed = 0; seed < WORLDS; seed++) {
        const sampler = createSampler(seed);
        const features = drawFeatures(sampler, sampler.pick([2, 5, 12, 30]));
        const inner = drawRow(sampler, features);
        const sides = SHAPES[shape](
          sampler,
          (room, weight) => drawSide(sampler, features, inner, room, weight),
          sampler.pick([1, 3, 10, 40]),
        );
        const request = {
          instance: drawRow(sampler, features),
          target: YES,
          cost: { norm, weights: drawWeights(sampler, features) },
        };
        const answer = (await loadPolytope(features, sides)).recourse(request);
        const least = project(highs, features, sides, request);
        if (norm === "l2" && Number.isNaN(least)) continue;
        expectCost(answer, least, `seed ${seed}`);
        planned += answer.counterfactuals.length;
      }
      expect(planned).toBeGreaterThan(WORLDS / 4);
    });

    it("finds the nearest leaf of a tree, and the nearest live polytope of a forest", async () => {
      for (let seed = 0; seed < WORLDS / 6; seed++) {
        const sampler = createSampler(seed);
        const features = drawFeatures(sampler, 5);
        const roots = Array.from({ length: 5 }, () => drawTree(sampler, features, 3));
        const table = Array.from({ length: 40 }, () => drawRow(sampler, features));
        const request = { instance: drawRow(sampler, features), target: YES, cost: { norm } };
        const nearest = (polytopes) =>
          Math.min(...polytopes.map((sides) => project(highs, features, sides, request)));

        const accepting = (node) =>
          node.kind === "leaf"
            ? [[]].filter(() => node.values[0] > 0.5)
            : [true, false].flatMap((isLeft) =>
                accepting(isLeft ? node.left : node.right).map((sides) => [sidesOf(node, isLeft), ...sides]),
              );
        const tree = await load(await bundleOfTrees(features, roots.slice(0, 1)));
        expectCost(tree.recourse(request), nearest(accepting(roots[0])), `seed ${seed}`);

        const forest = await load(await bundleOfTrees(features, roots, table));
        const accepted = table.filter((instance) => forest.predict({ instance }).class === "yes");
        const least = nearest(accepted.map((row) => roots.flatMap((root) => reach(root, row).sides)));
        expectCost(forest.recourse({ ...request, search: "live" }), least, `seed ${seed}`);
        expect(forest.recourse(request).counterfactuals[0]?.cost ?? 0).toBeLessThanOrEqual(
          least * (1 + 1e-5),
        );
      }
    });
  });

  it.each([
    ["l0", { cost: { norm: "l0" } }, 0],
    ["weighted l0", { cost: { norm: "l0", weights: { x0: 0.3, x1: { increase: 2.5 } } } }, 0],
    ["maxChanges", { maxChanges: 2 }, 0],
    ["steps on some features", {}, 0.5],
    ["steps on all", {}, 1],
  ])("agrees with a mixed-integer program on %s", async (_, rules, stepped) => {
    for (let seed = 0; seed < WORLDS / 3; seed++) {
      const sampler = createSampler(seed);
      const features = drawFeatures(sampler, 7).map((feature) =>
        sampler.chance(stepped) ? { ...feature, step: feature.scale * sampler.pick([0.5, 0.125]) } : feature,
      );
      const inner = drawRow(sampler, features);
      const sides = Array.from({ length: 4 }, () => drawSide(sampler, features, inner, 0.5));
      const instance = drawRow(sampler, features).map((value, f) => {
        const { step } = features[f];
        return step ? Number((step * Math.round(value / step)).toPrecision(12)) : value;
      });
      const request = { instance, target: YES, ...rules };
      expectCost(
        (await loadPolytope(features, sides)).recourse(request),
        project(highs, features, sides, request),
        `seed ${seed}`,
      );
    }
  });
});
