import { expect, test } from "vitest";
import { pack } from "../../src/index.ts";
import { decodeBundle } from "../../src/library/bundles.ts";
import { csv, expectRefusal, model, packed, range, stump } from "./models.ts";

/** Each whole `x` under 100 is in a region of its own. The score rises with it, and passes 0 at 90. */
const trees = [
  ...range(99, (x) => stump(0, { at: x + 0.5, right: 1 })),
  stump(0, { left: -89.5, right: -89.5 }),
];
const staircase = (classes) => model(["x"], { classes, trees });

async function regionsOf(x, maxRegions, classes = 2) {
  return (await decodeBundle(await pack({ model: staircase(classes), data: csv({ x }), maxRegions })))
    .regions;
}

const countOf = (regions, wanted) => regions.classes.filter((own) => own === wanted).length;

test("keeps one region for all the rows in it", async () => {
  expect(await regionsOf([3, 3.2, 7, 95, 7])).toMatchObject({ count: 3, rows: 5, thinned: false });
});

test("is thinned only if a region was left out", async () => {
  const x = [...range(100), ...range(100)];
  expect(await regionsOf(x, 100)).toMatchObject({ count: 100, thinned: false });
  expect(await regionsOf(x, 99)).toMatchObject({ count: 99, thinned: true });
});

test.each([
  [30, 20, 10],
  [12, 6, 6],
])("of %i regions, the common class keeps %i and the rare one %i", async (most, common, rare) => {
  // The rare regions are also hidden among many rows of one region.
  const regions = await regionsOf([...range(100), ...range(500, () => 99)], most);
  expect([countOf(regions, 0), countOf(regions, 1)]).toEqual([common, rare]);
});

test("for a value, keeps the sparse end of its range", async () => {
  const { outputs } = await regionsOf([...range(40), 99], 5, 0);
  expect([...outputs]).toContain(9.5);
});

test("thins alike every time, and a plan in a kept region claims no proof", async () => {
  const options = { model: staircase(2), data: csv({ x: range(100) }) };
  const [whole, thinned, again] = await Promise.all(
    [undefined, 4, 4].map((maxRegions) => packed({ ...options, maxRegions })),
  );
  expect(again.bundle).toEqual(thinned.bundle);
  const request = { instance: [0], target: { class: "1" }, search: "live" };
  expect(whole.explainer.recourse(request)).toMatchObject({
    status: "optimal",
    counterfactuals: [{ instance: { x: 90 } }],
  });
  expect(thinned.explainer.recourse(request)).toMatchObject({
    status: "feasible",
    counterfactuals: [{ prediction: { class: "1" } }],
  });
});

test("reports progress up to the last row", async () => {
  const heard = [];
  await pack({
    model: staircase(2),
    data: csv({ x: range(5000) }),
    onProgress: (...state) => heard.push(state),
  });
  expect(heard).toEqual([0, 4096, 5000].map((done) => [done, 5000]));
});

test("refuses a limit that cannot apply", async () => {
  await expectRefusal({ model: staircase(2), maxRegions: 5 }, "invalid-request", "maxRegions", /no table/);
  await expectRefusal(
    { model: staircase(2), data: "x\n1", maxRegions: 0 },
    "invalid-request",
    "maxRegions",
    /at least 1/,
  );
});
