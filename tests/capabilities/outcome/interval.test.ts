// Written-down fits whose refits all agree, so that an interval is all that held-out rows add to it.
import { describe, expect, test } from "vitest";
import { toExamples } from "../../../src/capabilities/outcome/fit/examples.ts";
import { learnMisfit } from "../../../src/capabilities/outcome/fit/learn-misfit.ts";
import { createRandom } from "../../../src/core/random.ts";
import { load } from "../../../src/index.ts";
import { simulate } from "../../fit/tables.ts";
import { ARMS, bundleOfFit, DOSE, fitOf, normalWeights, withMisfit } from "./fits.ts";

/** An eighth of the range that holds 90% of the noise. */
const NARROW = 0.82;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe.each([
  ["a dose", DOSE, 1, (uniform) => 10 * uniform(), (entry) => entry],
  ["arms", ARMS, 3, (uniform) => Math.floor(3 * uniform()), (entry) => ARMS.categories[entry]],
])("a fit that says y = 2e whatever %s", (_, treatment, heads, draw, spell) => {
  const [centre, spread] = heads === 1 ? [5, 3] : [1, 1];
  const idle =
    heads === 1
      ? [
          [0, 0],
          [0, 0],
        ]
      : [[0, 0]];
  const weights = normalWeights(() =>
    Array(heads)
      .fill([[0, Math.LN2], ...idle])
      .flat(),
  );
  const fit = fitOf(treatment, {
    weights,
    centres: Float64Array.of(centre, 0, 0),
    spreads: Float64Array.of(spread, 1, 1),
    rows: { used: 3000 },
  });

  /** The intervals' coverage and width, calibrated on rows of the true equation. */
  async function judge(equation) {
    const truth = (x, z, e) => equation((x - centre) / spread, z, e);
    const people = simulate(3200, ({ uniform, normal }) => {
      const [x, z, e, other] = [draw(uniform), 3 * uniform() - 1.5, normal(), draw(uniform)];
      return { x, y: truth(x, z, e), z, other, wanted: truth(other, z, e) };
    });
    const entries = [..."xyz"].map((name) => Float64Array.from(people.slice(200), (own) => own[name]));
    const scores = entries[1].map((y) => y / 2);
    const misfit = await learnMisfit(toExamples({ ...fit, entries }), scores, heads, createRandom(0));
    const rows = { used: 3000, incomplete: 0, skipped: 0 };
    const { outcome } = await load(await bundleOfFit({ ...fit, rows, misfit }));
    const judged = people
      .slice(0, 200)
      .filter(({ x, other }) => x !== other)
      .map(({ x, y, z, other, wanted }) => {
        const [low, high] = outcome({ instance: [spell(x), y, z], treatments: [spell(other)] }).outcomes[0]
          .interval;
        return {
          covers: Number(low <= wanted && wanted <= high),
          width: high - low,
          miss: Math.abs(wanted - y),
        };
      });
    const [coverage, width, miss] = ["covers", "width", "miss"].map((key) =>
      mean(judged.map((own) => own[key])),
    );
    return { coverage, width, miss };
  }

  test.each([
    ["a curve", (x, _z, e) => 0.2 * x * x + 2 * e],
    ["an effect that turns with a covariate", (x, z, e) => 0.2 * x * z + 2 * e],
    ["a growing spread", (x, _z, e) => 2 * Math.exp(0.1 * x) * e],
  ])("has intervals that allow for %s", async (_name, equation) => {
    const { coverage, width, miss } = await judge(equation);
    expect(coverage).toBeGreaterThan(0.8);
    expect(width).toBeLessThan(NARROW + 2 * miss);
  });

  test("has narrow intervals where it is right", async () => {
    expect((await judge((_x, _z, e) => 2 * e)).width).toBeLessThan(NARROW);
  });
});

test.each(["non-crossing", "bi-level"])(
  "a %s fit's calibration only widens its intervals, and asking of one treatment changes no other's",
  async (estimator) => {
    for (const [treatment, treatments] of [
      [DOSE, [2, 7, 9]],
      [ARMS, ARMS.categories],
    ]) {
      const fit = fitOf(treatment, { estimator, size: { depth: 1, width: 4 } });
      const [plain, calibrated] = [
        await load(await bundleOfFit(fit)),
        await load(await bundleOfFit(withMisfit(fit))),
      ];
      const instance = [treatments[0], 0.7, -1];
      const { outcomes } = calibrated.outcome({ instance, treatments });
      expect(outcomes[0].interval).toEqual([0.7, 0.7]);
      for (const own of outcomes.slice(1)) {
        const alone = { instance, treatments: [own.treatment] };
        const [{ value, interval }] = plain.outcome(alone).outcomes;
        expect(calibrated.outcome(alone).outcomes).toEqual([own]);
        expect(own.value).toBe(value);
        expect(own.interval[0]).toBeLessThanOrEqual(interval[0]);
        expect(own.interval[1]).toBeGreaterThanOrEqual(interval[1]);
        expect(own.interval).not.toEqual(interval);
      }
    }
  },
);

test("a calibration of the wrong size is refused", async () => {
  const fit = withMisfit(fitOf(ARMS));
  const open = async () => load(await bundleOfFit({ ...fit, misfit: { ...fit.misfit, width: 6 } }));
  await expect(open()).rejects.toThrow(/calibration has the wrong size/);
});
