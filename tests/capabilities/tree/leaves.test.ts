import { describe, expect, test } from "vitest";
import { drawRows, fitted, instanceOf, leavesOf, questionsOf, sum } from "./tables.ts";

const mean = (values) => sum(values) / values.length;
const deviation = (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));

describe("linear leaves", () => {
  test.each([0, 0.02, 0.3])(
    "a single leaf meets the lasso's conditions for a minimum at %f",
    async (lasso) => {
      const rows = drawRows(200, 1, (random, pick) => {
        const [a, kind] = [random(), pick(["p", "q"])];
        const row = { a: 100 * a, b: a + 0.3 * random(), c: random(), d: random(), kind };
        return { ...row, y: 50 + 0.04 * row.a - 2 * row.b + 0.3 * row.c + Number(kind === "q") + random() };
      });
      const { predict, tree } = await fitted(rows, {
        leaves: "linear",
        lasso,
        maxDepth: 1,
        complexity: 1,
        restarts: 1,
      });
      const [{ formula }] = tree().nodes;
      const residuals = rows.map((row) => row.y - predict({ instance: instanceOf(row) }).value);
      expect(mean(residuals)).toBeCloseTo(0, 9);
      for (const name of ["a", "b", "c", "d", "kind"]) {
        const values = rows.map((row) => (name === "kind" ? Number(row.kind === "q") : row[name]));
        const units = deviation(values) * deviation(rows.map(({ y }) => y));
        const slope = (2 * mean(values.map((value, i) => value * residuals[i]))) / units;
        const term = formula.terms.find(({ feature }) => feature === name);
        if (term) expect(slope).toBeCloseTo(lasso * Math.sign(term.weight), 6);
        else expect(Math.abs(slope)).toBeLessThanOrEqual(lasso);
      }
      expect(formula.terms.length < 5).toBe(lasso > 0);
    },
  );

  test("two lines that meet at a jump are found, with the jump's place", async () => {
    const rows = drawRows(600, 2, (random) => {
      const row = { x: Math.floor(200 * random()), z: random() };
      return { ...row, y: (row.x <= 77 ? 5 * row.z : 9 - 8 * row.z) + 0.1 * random() };
    });
    const { tree, predict } = await fitted(rows, { leaves: "linear", restarts: 5 });
    expect(questionsOf(tree())).toMatchObject([{ feature: "x", atMost: 77 }]);
    expect(leavesOf(tree()).map(({ formula }) => formula.terms[0].weight)).toEqual([
      expect.closeTo(5, 1),
      expect.closeTo(-8, 1),
    ]);
    expect(predict({ instance: { x: 3, z: null } }).value).toBe(leavesOf(tree())[0].value);
    for (const instance of [
      { x: 3, z: 0.9 },
      { x: 150, z: 0.1 },
      { x: 3, z: null },
    ])
      expect(tree({ instance }).value).toBeCloseTo(predict({ instance }).value, 9);
  });
});

describe("a tree that prescribes", () => {
  const outcomeOf = ({ age, kind }, dose) => {
    if (dose === "none") return 10;
    return dose === "pill" ? (age <= 50 ? 6 : 13) : ["p", "r"].includes(kind) ? 8 : 15;
  };
  const DOSES = ["jab", "none", "pill"];
  const rows = drawRows(1500, 3, (random, pick) => {
    const row = { age: 20 + Math.floor(60 * random()), kind: pick([..."pqrs"]), noise: random() };
    const dose = pick(row.age > 50 ? [...DOSES, "jab"] : DOSES);
    return { ...row, dose, y: outcomeOf(row, dose) + 4 * (random() - 0.5) };
  });

  test.each([
    ["lower", Math.min],
    ["higher", Math.max],
  ])("names the treatment with the %s outcome, and expects the true ones", async (prefer, bestOf) => {
    const { predict, tree } = await fitted(rows, { treatment: "dose", prefer, restarts: 10 });
    const clearCases = rows.slice(0, 60).filter(({ age }) => Math.abs(age - 50) > 2);
    for (const instance of clearCases.map(instanceOf)) {
      const truths = DOSES.map((dose) => outcomeOf(instance, dose));
      expect(predict({ instance }).class).toBe(DOSES[truths.indexOf(bestOf(...truths))]);
      const { outcomes } = tree({ instance });
      expect(outcomes).toEqual(
        DOSES.map((treatment, k) => ({ treatment, value: expect.closeTo(truths[k], 0) })),
      );
    }
  });

  test("prescribes nothing that too few rows were given", async () => {
    const rare = rows.slice(0, 3).map((row) => ({ ...row, dose: "cure", y: -50 }));
    const { tree } = await fitted([...rows, ...rare], {
      treatment: "dose",
      prefer: "lower",
      maxDepth: 2,
      restarts: 5,
    });
    for (const leaf of leavesOf(tree())) {
      expect(leaf.class).not.toBe("cure");
      expect(leaf.outcomes[tree().classes.indexOf("cure")]).toBeNull();
    }
  });

  test("with linear leaves, splits where two lines cross", async () => {
    const lines = drawRows(600, 4, (random, pick) => {
      const row = { x: random(), z: random(), dose: pick(["off", "on"]) };
      return { ...row, y: 5 * row.z + (row.dose === "on" ? 4 * (row.x - 0.5) : 0) + 0.1 * (random() - 0.5) };
    });
    const options = { treatment: "dose", prefer: "lower", leaves: "linear", maxDepth: 2, restarts: 5 };
    const { predict, tree } = await fitted(lines, options);
    expect([0.4, 0.6].map((x) => predict({ instance: { x, z: 0.5 } }).class)).toEqual(["on", "off"]);
    const { outcomes } = tree({ instance: { x: 0.9, z: 0.2 } });
    expect(outcomes.map(({ value }) => value)).toEqual([expect.closeTo(1, 1), expect.closeTo(2.6, 1)]);
  });
});
