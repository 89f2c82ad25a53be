// Links on features without a step, where no enumeration reaches, against optima worked out by hand; and the kernel's
// own account of them against their definitions.
import { expect, it } from "vitest";
import { Link } from "../../../assembly/core/abi.ts";
import { searchContextOf } from "../../../src/capabilities/recourse/index.ts";
import { createRandom } from "../../../src/core/random.ts";
import { Engine } from "../../../src/engine/engine.ts";
import { Kernel } from "../../../src/kernel/kernel.ts";
import { compileModel } from "../../../src/model/compile.ts";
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

async function linksAt(instance, links) {
  const features = [
    { name: "a", type: "number", scale: 1, special: [-8] },
    { name: "b", type: "number", scale: 1 },
    { name: "c", type: "category", categories: ["low", "high"], ordered: true },
  ];
  const scores = { link: Link.Identity, precision: "double", start: [0], scale: 1, offset: [0] };
  const trees = [{ output: 0, root: { kind: "leaf", values: [0] } }];
  const source = { format: "Test", kind: "leaf", named: true, inputs: features, ...scores, trees };
  const model = compileModel(source, features, [
    { feature: 0 },
    { feature: 1 },
    { feature: 2, levels: [0, 1, 2] },
  ]);
  const context = searchContextOf(new Engine({ features, constraints: {}, model }, await Kernel.create()));
  context.kernel.instance.view.set(instance);
  context.links.write(links);
  return context.links;
}

it("asks for the sum in 14 digits, at any size and on the very half of a digit", async () => {
  const links = await linksAt([0, 0, 0], [{ feature: "a", raises: "b" }]);
  const random = createRandom(1);
  for (let i = 0; i < 5000; i++) {
    const digits = (1 + 8.9 * random()).toFixed(13) + (i % 2 ? "5" : Math.floor(1000 * random()));
    const rise = Number(`${digits}e${(i % 45) - 9}`);
    const [[, [, least]]] = links.split(Float64Array.of(rise, 0, 0));
    expect(least).toBe(Number(rise.toPrecision(14)));
  }
});

it.each([
  ["a missing value", [Number.NaN, 0, 0], "a", false],
  ["a special code", [-8, 0, 0], "a", false],
  ["an unlisted category", [0, 0, 2], "c", false],
  ["a number", [0, 0, 2], "a", true],
  ["a listed category", [-8, 0, 0], "c", true],
])("knows whether a link binds %s", async (_, instance, raises, binds) => {
  const links = await linksAt(instance, [{ feature: "b", raises }]);
  expect(links.anyBinds()).toBe(binds);
  expect(links.areKeptBy(Float64Array.from(instance).fill(1, 1, 2))).toBe(!binds);
});

it.each([
  { feature: "a", atMost: "b" },
  { feature: "a", raises: "b", by: 0.5 },
])("splits %o into parts that lack the row and hold every row that keeps it", async (link) => {
  const values = [0, 1, 2, 3, 4];
  const rows = values.flatMap((a) => values.map((b) => Float64Array.of(a, b, 0)));
  const holds = (parts, row) =>
    parts.some((part) => part.every(([f, low, high]) => low <= row[f] && row[f] <= high));
  for (const instance of rows) {
    const links = await linksAt(instance, [link]);
    const [a, b] = instance;
    const keeps = ([x, y]) => (link.atMost ? x <= y || (x === a && y === b) : x <= a || y - b >= (x - a) / 2);
    for (const row of rows) {
      const parts = links.split(row);
      expect(links.areKeptBy(row)).toBe(keeps(row));
      expect(holds(parts, row)).toBe(false);
      expect(rows.filter(keeps).every((kept) => holds(parts, kept))).toBe(!keeps(row));
    }
  }
});
