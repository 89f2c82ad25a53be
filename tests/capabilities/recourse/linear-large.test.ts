import loadHighs from "highs";
import { describe, expect, it } from "vitest";
import { createLinearWorld } from "./linear-world.ts";

const highs = await loadHighs();
// A longer hunt: WORLDS=100 npm run test:hunt -- linear-large
const WORLDS = Number(process.env.WORLDS ?? 1);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const written = (terms) =>
  terms.map(([factor, name]) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${name}`).join(" ");

/** The target as sums of scores, each with its signs by score and the least that it may be. */
function demandsOf({ classes }, { class: wanted, ranges }) {
  if (ranges)
    return [
      [{ 0: 1 }, ranges[0][0]],
      [{ 0: -1 }, -ranges[0][1]],
    ];
  const own = classes.indexOf(wanted);
  if (classes.length === 2) return [[{ 0: own === 1 ? 1 : -1 }, 0]];
  return classes.flatMap((_, k) => (k === own ? [] : [[{ [own]: 1, [k]: -1 }, 0]]));
}

/** The least cost by HiGHS. A move is a level, or a direction with a number of units. */
function leastCost(world, { instance, target, constraints, cost: { norm }, maxChanges = 1000 }) {
  const moves = world.features.flatMap(({ name, categories, step, scale, min, max }, f) => {
    const { fixed, direction } = constraints[name] ?? {};
    const from = instance[name];
    if (fixed) return [];
    if (categories)
      return categories
        .filter((to) => to !== from)
        .map((to) => ({ f, from, to, most: 1, rate: 1, isWhole: true }));
    const unit = step ?? scale;
    return [
      direction !== "decrease" && { to: from + unit, most: (max - from) / unit },
      direction !== "increase" && { to: from - unit, most: (from - min) / unit },
    ].flatMap((move) => (move ? [{ ...move, f, from, rate: unit / scale, isWhole: Boolean(step) }] : []));
  });
  const { scores } = world.explainer.predict({ instance });
  const rows = demandsOf(world, target).map(([signs, least]) => {
    const signed = (of) => sum(Object.entries(signs).map(([k, sign]) => sign * of(k)));
    const gains = moves.map(({ f, from, to }, m) => [
      signed((k) => world.termOf(k, f, to) - world.termOf(k, f, from)),
      `x${m}`,
    ]);
    return `${written(gains)} >= ${least - signed((k) => scores[k])}`;
  });
  for (const [m, { most, rate }] of moves.entries()) {
    rows.push(`x${m} - ${Number(most.toPrecision(12))} used${m} <= 0`);
    // A square, at whole numbers, is the greatest of its chords.
    for (let at = 0; norm === "l2" && at < most; at++)
      rows.push(`square${m} - ${rate ** 2 * (2 * at + 1)} x${m} >= ${-(rate ** 2) * at * (at + 1)}`);
  }
  const used = (some) => written(some.map((move) => [1, `used${moves.indexOf(move)}`]));
  for (const own of Map.groupBy(moves, ({ f }) => f).values()) rows.push(`${used(own)} <= 1`);
  rows.push(`${used(moves)} <= ${maxChanges}`);
  const costs = moves.map(
    ({ rate }, m) => ({ l0: [1, `used${m}`], l1: [rate, `x${m}`], l2: [1, `square${m}`] })[norm],
  );
  const whole = moves.flatMap(({ isWhole }, m) => (isWhole ? [`x${m}`] : []));
  const program = [
    "Minimize",
    written(costs),
    "Subject To",
    ...rows,
    "General",
    ...whole,
    "Binary",
    ...moves.map((_, m) => `used${m}`),
    "End",
  ];
  const tolerances = { mip_rel_gap: 1e-8, mip_abs_gap: 0, mip_feasibility_tolerance: 1e-9 };
  const { Status, ObjectiveValue } = highs.solve(program.join("\n"), tolerances);
  expect(["Optimal", "Infeasible"]).toContain(Status);
  return Status === "Infeasible" ? Infinity : norm === "l2" ? Math.sqrt(ObjectiveValue) : ObjectiveValue;
}

/** The least cost, by trying every point of a few numbers with steps. */
function leastByTrial(
  { features, classes, source, termOf },
  { instance, target, cost: { norm }, maxChanges },
) {
  const { biases } = source.network.layers[0];
  const options = features.map(({ name, min, max, step, scale }, f) =>
    Array.from({ length: Math.round((max - min) / step) + 1 }, (_, at) => {
      const units = Math.abs(at - Math.round((instance[name] - min) / step)) * (step / scale);
      return {
        cost: norm === "l2" ? units ** 2 : units,
        terms: biases.map((_, k) => termOf(k, f, min + at * step)),
      };
    }),
  );
  const own = classes.indexOf(target.class);
  const meets = (scores) => {
    if (target.ranges) return scores[0] >= target.ranges[0][0] && scores[0] <= target.ranges[0][1];
    const odds = (scores.length > 1 ? scores : [0, scores[0]]).map(Math.exp);
    return odds[own] >= (target.minProbability ? target.minProbability * sum(odds) : Math.max(...odds));
  };
  let least = Infinity;
  const visit = (f, paid, changes, scores) => {
    if (f === features.length) least = meets(scores) ? paid : least;
    for (const { cost, terms } of options[f] ?? [])
      if (paid + cost < least && changes + Math.sign(cost) <= maxChanges)
        visit(
          f + 1,
          paid + cost,
          changes + Math.sign(cost),
          scores.map((score, k) => score + terms[k]),
        );
  };
  for (const own of options) own.sort((a, b) => a.cost - b.cost);
  visit(0, 0, 0, biases);
  return norm === "l2" ? Math.sqrt(least) : least;
}

describe("a linear model with many values to a feature", () => {
  it.each(["l1", "l2"])("agrees with trying them all, on the %s norm", async (norm) => {
    for (let seed = 0; seed < 12 * WORLDS; seed++) {
      const classCount = 1 + (seed % 4);
      const world = await createLinearWorld(seed, { size: 3, classCount, rulers: "tenths", categories: 0 });
      const { instance, target } = world.drawRequest();
      if (target.class && seed % 3 === 0) target.minProbability = 0.6;
      const request = { instance, target, cost: { norm }, maxChanges: seed % 5 === 0 ? 2 : 3 };
      const least = leastByTrial(world, request);
      const { status, counterfactuals } = world.explainer.recourse(request);
      expect(status, `seed ${seed}`).toBe(least < Infinity ? "optimal" : "infeasible");
      expect(counterfactuals[0]?.cost ?? Infinity, `seed ${seed}`).toBeCloseTo(least, 9);
    }
  });
});

describe("a linear model of a real size", () => {
  it.each([
    ["l1", "mixed", 30, undefined],
    ["l1", "some", 30, 3],
    ["l1", "stepless", 30, undefined],
    ["l0", "mixed", 20, undefined],
    ["l2", "coarse", 16, undefined],
    ["l2", "coarse", 16, 2],
  ])(
    "agrees with HiGHS on the %s norm, with %s steps, %i features and maxChanges %s",
    async (norm, rulers, size, maxChanges) => {
      for (let seed = 0; seed < WORLDS; seed++) {
        for (const classCount of [1, 2, 5]) {
          const world = await createLinearWorld(10 * seed + classCount, { size, classCount, rulers });
          const request = { ...world.drawRequest(), cost: { norm }, maxChanges };
          const least = leastCost(world, request);
          const { status, lowerBound, counterfactuals } = world.explainer.recourse(request);
          const label = `seed ${seed}, ${classCount} classes`;
          expect(lowerBound ?? Infinity, label).toBeLessThanOrEqual(least * (1 + 1e-8));
          if (classCount > 2 && status === "feasible")
            expect(counterfactuals[0].cost, label).toBeLessThan(1.05 * least);
          else if (least === Infinity) expect(status, label).toBe("infeasible");
          else
            expect([status, counterfactuals[0].cost / least], label).toEqual([
              "optimal",
              expect.closeTo(1, 5.7),
            ]);
        }
      }
    },
  );

  it("reaches a softmax's probability where the gradients of cost and probability agree", async () => {
    for (let seed = 0; seed < 5 * WORLDS; seed++) {
      const world = await createLinearWorld(seed, {
        size: 40,
        classCount: 6,
        rulers: "stepless",
        categories: 0,
      });
      const { instance, target } = world.drawRequest();
      const answer = world.explainer.recourse({
        instance,
        target: { ...target, minProbability: 0.7 },
        cost: { norm: "l2" },
      });
      const [{ instance: plan, prediction, cost }] = answer.counterfactuals;
      const shares = Object.values(prediction.probabilities);
      const gradient = world.features.map(({ scale }, f) =>
        sum(
          shares.map(
            (share, k) => (Number(world.classes[k] === target.class) - share) * world.termOf(k, f, scale),
          ),
        ),
      );
      const along = sum(
        world.features.map(({ name, scale }, f) => (gradient[f] * (plan[name] - instance[name])) / scale),
      );
      expect(answer.status).toBe("optimal");
      expect(prediction.probabilities[target.class]).toBeCloseTo(0.7, 5);
      expect(along / (cost * Math.hypot(...gradient))).toBeCloseTo(1, 5);
    }
  });

  it.each(["stepless", "mixed"])(
    "gives plans with %s steps that hold when floats are summed in any order",
    async (rulers) => {
      for (let seed = 0; seed < 15 * WORLDS; seed++) {
        const classCount = seed % 2 ? 2 : 3;
        const world = await createLinearWorld(seed, { size: 25, classCount, rulers, precision: "single" });
        const request = { ...world.drawRequest(), cost: { norm: ["l1", "l2", "l0"][seed % 3] }, effort: 0.2 };
        const { status, counterfactuals } = world.explainer.recourse(request);
        if (classCount === 2) expect(status, `seed ${seed}`).toBe("optimal");
        const terms = world.source.network.layers[0].biases.map((bias, k) => [
          bias,
          ...world.features.map(({ name }, f) =>
            Math.fround(world.termOf(k, f, counterfactuals[0].instance[name])),
          ),
        ]);
        for (const order of [
          (own) => own,
          (own) => own.toReversed(),
          (own) => own.toSorted((a, b) => a - b),
        ]) {
          const scores = terms.map((own) => order(own).reduce((a, b) => Math.fround(a + b)));
          for (const [signs, least] of demandsOf(world, request.target))
            expect(
              sum(Object.entries(signs).map(([k, sign]) => sign * scores[k])),
              `seed ${seed}`,
            ).toBeGreaterThan(least);
        }
      }
    },
  );
});
