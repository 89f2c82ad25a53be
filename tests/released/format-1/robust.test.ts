// The bundle is of version 1: a linear softmax model of three classes, packed with 60 rows. Never make it again.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../../src/index.ts";
import { elsewise, expectRefusal, folder } from "../../cli/command.ts";

const BUNDLE = "tests/released/fixtures/format-1/1-curvature.bin";
const request = {
  instance: { a: -1, b: 1 },
  target: { class: "1" },
  robustness: { epsilon: 0.02, ridge: 0.01 },
};
const explainer = await load(readFileSync(BUNDLE));
const recourse = (...flags) =>
  elsewise([
    "recourse",
    BUNDLE,
    "--request",
    folder({ "r.json": JSON.stringify(request) })("r.json"),
    ...flags,
  ]);

test("a Hessian of version 1 answers as it did when it was made", () => {
  expect(explainer.describe().robustness).toEqual({ rows: 60, loss: expect.closeTo(0.5800969305, 9) });
  expect(explainer.recourse(request).counterfactuals).toMatchObject([
    { instance: { a: 1.5, b: 0.2 }, worstCase: { margin: expect.closeTo(0.0022670702, 9), epsilon: 0.02 } },
  ]);
});

test("flags replace the request's size and keep its ridge", () => {
  const { stdout } = recourse("--loss-share", "0.1", "--search", "rows", "--json");
  const asked = { ...request, robustness: { lossShare: 0.1, ridge: 0.01 }, search: "rows" };
  expect(JSON.parse(stdout)).toEqual(explainer.recourse(asked));
  expectRefusal(recourse("--epsilon", "-1"), /epsilon.*at least 0/);
});

test("a person sees the margin, the rows that were searched and the loss", () => {
  expect(recourse("--search", "rows").stdout).toMatch(
    /within 0\.02 of its loss.*margin of at least \d.*60 rows were searched/s,
  );
  expect(elsewise(["describe", BUNDLE]).stdout).toMatch(/60 rows, with a training loss of 0\.\d+/);
});
