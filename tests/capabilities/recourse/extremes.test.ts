// Names and sizes at the edge of what a request may hold.
import { expect, test } from "vitest";
import { model, packed } from "../../pack/models.ts";

const target = { ranges: [[1, null]] };

/** Either feature meets the target by rising to 1, and the first is the cheaper. */
function open(name, { scale = 1, constraints } = {}) {
  const features = [
    { name, type: "integer", scale },
    { name: "other", type: "integer", scale: scale / 2 },
  ];
  return packed({ model: model([name, "other"]), features: { features, constraints } });
}

test.each(["__proto__", "constructor", "toString"])("a feature named %s keeps its rules", async (name) => {
  const moved = ({ explainer }, request) =>
    explainer.recourse({ instance: [0, 0], target, ...request }).counterfactuals[0].changes[0].feature;
  const constraints = { [name]: { fixed: true } };
  const free = await open(name);
  expect(moved(free)).toBe(name);
  expect(moved(free, { constraints })).toBe("other");
  expect(moved(free, { cost: { weights: { [name]: 3 } } })).toBe("other");
  expect(() => moved(free, { constraints: { [name]: { min: "0" } } })).toThrow(
    `constraints.${name}.min must be a finite number, but is "0".`,
  );

  const fixed = await open(name, { constraints });
  expect(moved(fixed)).toBe("other");
  expect(Object.keys(fixed.constraints)).toEqual([name]);
});

test.each([
  [2e-30, 1e12, -1e100],
  [1e30, 1e-12, 0],
])("a scale of %d and a weight of %d still price a change from %d", async (scale, weight, from) => {
  const { explainer } = await open("x", { scale });
  for (const norm of ["l1", "l2"]) {
    const cost = { norm, weights: { x: weight, other: weight } };
    const { status, counterfactuals } = explainer.recourse({ instance: [from, from], target, cost });
    expect(status).toBe("optimal");
    expect(counterfactuals[0].cost / ((weight * (1 - from)) / scale)).toBeCloseTo(1, 6);
  }
});
