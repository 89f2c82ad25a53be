import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { Link } from "../../../assembly/core/abi.ts";
import { load, pack } from "../../../src/index.ts";
import { createSampler } from "../../model/random-model.ts";
import { gblinear, toCsv } from "./models.ts";
import { createRobustWorld, dot } from "./reference.ts";

describe.each(["linear", "network"])("a %s classifier", (kind) => {
  it.each([0, 1, 2, 3])(
    "keeps its loss, and the Hessian that finite differences of it give (%i)",
    async (seed) => {
      const { bundle, explainer, reference, sampler } = await createRobustWorld(seed, { kind });
      const { theta, loss } = reference;
      expect(explainer.describe().robustness).toEqual({ rows: 150, loss: expect.closeTo(loss(), 12) });
      const step = 1e-3;
      for (let trial = 0; trial < 8; trial++) {
        const i = sampler.below(theta.length);
        const j = sampler.below(i + 1);
        const at = (a, b) => loss(theta.map((w, k) => w + step * (a * (k === i) + b * (k === j))));
        const second = (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (4 * step ** 2);
        expect(bundle.curvature.hessian[(i * (i + 1)) / 2 + j]).toBeCloseTo(second, 4);
      }
    },
  );

  it.each([0, 1, 2, 3])(
    "has no model in the ellipsoid under a plan's margin, and one on it (%i)",
    async (seed) => {
      const { explainer, source, reference, sampler, draw } = await createRobustWorld(8 + seed, { kind });
      const { theta, hessian, inputsOf, logitsOf, marginUnder } = reference;
      const robustness = { epsilon: 0.002, ridge: 0.01 };
      const curved = new CholeskyDecomposition(Matrix.eye(theta.length).mul(0.01).add(hessian));
      /** The model on the ellipsoid's edge that goes farthest along a vector. */
      const extreme = (vector) => {
        const move = curved.solve(Matrix.columnVector(vector)).to1DArray();
        return theta.map((w, i) => w + move[i] * Math.sqrt((2 * robustness.epsilon) / dot(move, vector)));
      };
      let plans = 0;
      for (let i = 0; i < 20; i++) {
        const { instance, target } = draw();
        const c = i % Math.max(2, source.start.length);
        const request = { instance, target: { ...target, class: `class ${c}` }, robustness, effort: 0.02 };
        for (const plan of explainer.recourse(request).counterfactuals) {
          const inputs = inputsOf(plan.instance);
          const marginOf = (weights) => marginUnder(logitsOf(inputs, weights), c, target.minProbability);
          const against = (signs) => marginOf(extreme(signs.flatMap((sign) => inputs.map((x) => sign * x))));
          const { start } = source;
          const margins = [
            ...Array.from({ length: 20 }, () => against(start.map(() => sampler.amount()))),
            ...Array.from({ length: 20 }, () => marginOf(extreme(theta.map(() => sampler.amount())))),
            ...start.map((_, j) => against(start.map((_, k) => (k === c ? -1 : Number(k === j))))),
          ];
          expect(Math.min(...margins)).toBeGreaterThan(plan.worstCase.margin - 1e-9);
          if (!target.minProbability || source.link === Link.Logistic || source.link === Link.OneVersusAll)
            expect(Math.min(...margins)).toBeCloseTo(plan.worstCase.margin, 9);
          plans++;
        }
      }
      expect(plans).toBeGreaterThan(0);
    },
  );
});

describe("a logistic model of numbers without steps", async () => {
  const sampler = createSampler(1);
  const weights = [1.5, -0.75, 0.25];
  const names = ["a", "b", "c"];
  const rows = Array.from({ length: 300 }, () => names.map((_, f) => 2 * sampler.amount() + f));
  const features = { features: names.map((name) => ({ name, type: "number", min: -50, max: 50, scale: 1 })) };
  const { recourse } = await load(
    await pack({ model: gblinear(names, [...weights, 0.5]), data: toCsv(names, rows), features }),
  );
  const instance = [-2, 1.5, 0.3];
  const ask = (epsilon) =>
    recourse({ instance, target: { class: "1" }, cost: { norm: "l2" }, robustness: { epsilon } });

  it("is projected onto its boundary at an epsilon of 0", () => {
    const { status, counterfactuals } = ask(0);
    const length = -(dot(weights, instance) + 0.5) / dot(weights, weights);
    expect(status).toBe("optimal");
    expect(Object.values(counterfactuals[0].instance)).toEqual(
      instance.map((x, f) => expect.closeTo(x + length * weights[f], 2)),
    );
    expect(counterfactuals[0].cost).toBeCloseTo(length * Math.hypot(...weights), 4);
  });

  it.each([0.001, 0.01, 0.05])("goes to the optimum of equation 2 at an epsilon of %f", (epsilon) => {
    const hessian = Matrix.zeros(4, 4);
    for (const row of rows) {
      const p = 1 / (1 + Math.exp(-dot(weights, row) - 0.5));
      const x = Matrix.columnVector([...row, 1]);
      hessian.add(x.mmul(x.transpose()).mul((p * (1 - p)) / rows.length));
    }
    // The optimum is the projection onto the boundary of its own worst model.
    let point = instance;
    for (let round = 0; round < 500; round++) {
      const pull = new CholeskyDecomposition(hessian).solve(Matrix.columnVector([...point, 1])).to1DArray();
      const worst = [...weights, 0.5].map(
        (w, i) => w - pull[i] * Math.sqrt((2 * epsilon) / dot(pull, [...point, 1])),
      );
      const length = -dot(worst, [...instance, 1]) / dot(worst.slice(0, 3), worst);
      point = point.map((x, f) => 0.8 * x + 0.2 * (instance[f] + length * worst[f]));
    }
    const least = Math.hypot(...point.map((x, f) => x - instance[f]));
    const { status, lowerBound, counterfactuals } = ask(epsilon);
    expect(status).toBe("optimal");
    expect(lowerBound).toBeLessThanOrEqual(least * (1 + 1e-9));
    expect(counterfactuals[0].cost / least).toBeGreaterThan(1 - 1e-9);
    expect(counterfactuals[0].cost / least).toBeLessThan(1 + 1e-6);
    expect(counterfactuals[0].worstCase).toEqual({ epsilon, margin: expect.closeTo(0, 5) });
  });
});
