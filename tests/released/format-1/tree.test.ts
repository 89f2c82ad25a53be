// The bundle is of version 1: one hyperplane, fitted to "a + b > 10 and kind is p". Never make it again.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../../src/index.ts";

const { tree, recourse } = await load(readFileSync("tests/released/fixtures/format-1/1-tree.bin"));

test("an oblique tree of version 1 reads and plans as it did when it was made", () => {
  expect(tree().rules).toContain("[kind is q] - 0.095 × a - 0.0936 × b ≤ -0.933 → yes (51 rows");
  expect(recourse({ instance: { a: 2, b: 3, kind: "p" }, target: { class: "yes" } })).toMatchObject({
    status: "optimal",
    counterfactuals: [{ cost: expect.closeTo(1.9726, 4), prediction: { class: "yes" } }],
  });
});
