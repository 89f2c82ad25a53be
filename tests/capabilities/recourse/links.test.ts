// Links on features without a step, where no enumeration reaches, against optima worked out by hand.
import { expect, it } from "vitest";
import { Link } from "../../../assembly/core/abi.ts";
import { explainerOf } from "./other-worlds.ts";

/** The value is the sum of the features by their weights, and a unit of any of them costs 1. */
async function cheapest(weights, instance, link) {
  const features = ["a", "b", "c"].map((name) => ({ name, type: "number", min: -9, max: 9, scale: 1 }));
  const terms = features.map((_, input) => ({ kind: "number", input, offset: 0, scale: 1 }));
  const network = { terms, layers: [{ weights: [weights], biases: [0], activation: "identity" }] };
  const scores = { link: Link.Identity, precision: "double", start: [0], scale: 1, offset: [0] };
  const bindings = features.map((_, feature) => ({ feature }));
  const { explainer } = await explainerOf(
    { inputs: features, ...scores, trees: [], network },
    features,
    bindings,
  );
  return explainer.recourse({ instance, target: { ranges: [[3, null]] }, links: [link] });
}

it.each([
  ["the link makes another feature cheaper", [1, 0, 0.75], [0, 0, 0], { feature: "a", raises: "b" }, 4],
  ["the link is worth its price", [1, 0, 0.25], [0, 0, 0], { feature: "a", raises: "b" }, 6],
  ["the first rises as far as the second", [1, 0, 0.75], [0, 1.5, 0], { feature: "a", atMost: "b" }, 3.5],
  ["the second falls as far as the first", [0, -1, 0.75], [-1.5, 0, 0], { feature: "a", atMost: "b" }, 3.5],
])("proves the cheapest plan when %s", async (_, weights, instance, link, cost) => {
  const { status, lowerBound, counterfactuals } = await cheapest(weights, instance, link);
  expect(status).toBe("optimal");
  expect(counterfactuals[0].cost).toBeCloseTo(cost, 4);
  expect(lowerBound).toBeLessThanOrEqual(cost);
});
