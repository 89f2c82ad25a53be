import { describe, expect, test } from "vitest";
import { normalCdf } from "../../../src/core/normal.ts";
import { createRandom } from "../../../src/core/random.ts";
import { load } from "../../../src/index.ts";
import { ARMS, bundleOfFit, DOSE, fitOf, normalWeights } from "./fits.ts";

const open = async (...description) => load(await bundleOfFit(fitOf(...description)));
const values = ({ outcomes }) => outcomes.map(({ value }) => value);
const treatments = ({ outcomes }) => outcomes.map(({ treatment }) => treatment);
const warned = ({ warnings }) => warnings.map(({ code, field }) => `${code} ${field}`);
const closeTo = (numbers) => numbers.map((number) => expect.closeTo(number, 9));

// y = 1 + 2z + 3x + exp(x / 10) e
// biome-ignore format: a row for the bias, z and x
const doseWeights = normalWeights(() => [[1, 0], [2, 0], [3, 0.1]]);
// y = z + e, 5 + z + 2e, or 9 + z + e
// biome-ignore format: a row for the bias and z, by arm
const armWeights = normalWeights(() => [[0, 0], [1, 0], [5, Math.LN2], [1, 0], [9, 0], [1, 0]]);
const dosed = await open(DOSE, { weights: doseWeights });
const armed = await open(ARMS, { weights: armWeights });

test("Φ is that of the tables", () => {
  expect([0, 0.5, 1.959963984540054, -4].map(normalCdf)).toEqual(
    closeTo([0.5, 0.691462461274, 0.975, 0.0000316712418]),
  );
  expect(normalCdf(-1e300)).toBeGreaterThan(0);
  expect(normalCdf(1e300)).toBeLessThan(1);
});

describe("outcome", () => {
  test.each([-3.7, -0.2, 0, 0.5, 2.9])("keeps a noise of %d along a dose-response curve", (e) => {
    const y = (x) => 1 + 2 * 0.3 + 3 * x + Math.exp(x / 10) * e;
    const answer = dosed.outcome({ instance: { x: 2, z: 0.3, y: y(2) }, treatments: [0, 4.5, 10] });
    expect(answer.quantile).toBeCloseTo(normalCdf(e), 9);
    expect(values(answer)).toEqual(closeTo([0, 4.5, 10].map(y)));
  });

  test("answers for arms in the bundle's spelling", () => {
    const answer = armed.outcome({ instance: ["low", 1.5, 1], treatments: ["MID", "high"] });
    expect([treatments(answer), values(answer)]).toEqual([["mid", "high"], closeTo([7, 10.5])]);
  });

  test("gives the jackknife's interval", async () => {
    // biome-ignore format: a row for the bias, z and x
    const { outcome } = await open(DOSE, { weights: normalWeights((refit) => [[0, 0], [0, 0], [refit, 0]]) });
    const [{ interval }] = outcome({ instance: [0, 0, 0], treatments: [1] }).outcomes;
    // The slopes 0 to 4 have a sum of squares of 10.
    expect(interval).toEqual(closeTo([-1, 1].map((sign) => 2 + sign * 2.132 * Math.sqrt((4 / 5) * 10))));
  });

  test.each(["non-crossing", "bi-level"])(
    "of a %s fit gives back the actual outcome exactly",
    async (estimator) => {
      const random = createRandom(1);
      for (const treatment of [DOSE, ARMS]) {
        const { outcome } = await open(treatment, { estimator, size: { depth: 2, width: 10 } });
        for (let turn = 0; turn < 50; turn++) {
          const [x, other] = treatment === DOSE ? [10 * random(), 1] : ["mid", "low"];
          const y = 20 * random() - 10;
          const { outcomes } = outcome({ instance: { x, y, z: random() }, treatments: [other, x] });
          expect(outcomes[1]).toEqual({ treatment: x, value: y, interval: [y, y] });
        }
      }
    },
  );

  test("never swaps two people of a non-crossing fit", async () => {
    const { outcome } = await open(DOSE, { size: { depth: 1, width: 8 } });
    const curve = Array.from(
      { length: 200 },
      (_, i) => values(outcome({ instance: [1, i / 10 - 10, 0], treatments: [9] }))[0],
    );
    expect(curve).toEqual(curve.toSorted((a, b) => a - b));
  });

  test("warns of a tail, of an unusual covariate, and of a dose that nobody had", () => {
    expect(warned(dosed.outcome({ instance: [0, 1, 0], treatments: [5] }))).toEqual([]);
    expect(warned(dosed.outcome({ instance: [0, 4, 0], treatments: [5] }))).toEqual([
      "extreme-rank instance.y",
    ]);
    for (const [y, z] of [
      [9, 4],
      [1, null],
    ]) {
      expect(warned(dosed.outcome({ instance: [0, y, z], treatments: [5] }))).toEqual([
        "unusual-covariate instance.z",
      ]);
    }
    expect(warned(dosed.outcome({ instance: [0, 1, 0], treatments: [5, 11] }))).toEqual([
      "rare-treatment outcomes.1",
    ]);
  });

  test.each([
    [{ instance: [null, 1, 0], treatments: ["mid"] }, "instance.x", /"x" is missing/],
    [{ instance: ["low", null, 0], treatments: ["mid"] }, "instance.y", /"y" is missing/],
    [{ instance: ["low", 1, 0], treatments: ["mid", "hihg"] }, "treatments.1", /not a category/],
    [{ instance: ["low", 1, 0], treatments: [""] }, "treatments.0", /stands for a missing value/],
    [{ instance: ["low", 1, 0], treatments: [] }, "treatments", /at least 1/],
    [{ instance: ["low", 1e308, -1e308], treatments: ["mid"] }, "instance", /overflows/],
  ])("refuses %j", (request, field, message) => {
    expect(() => armed.outcome(request)).toThrow(
      expect.objectContaining({ field, message: expect.stringMatching(message) }),
    );
  });
});

describe("treatment", () => {
  const ask = ({ treatment }, instance, ...ranges) => treatment({ instance, target: { ranges } });

  test("finds the nearest dose on either side, even for a narrow range", () => {
    // At the median, y = 1 + 3x.
    const person = [4, 13, 0];
    expect(treatments(ask(dosed, person, [20.5, null]))).toEqual([6.5]);
    expect(treatments(ask(dosed, person, [20.5, null], [null, 10]))).toEqual([3]);
    expect(treatments(ask(dosed, person, [22.0001, 22.0002]))).toEqual([7.00004]);
    expect(ask(dosed, person, [32, null])).toMatchObject({ status: "not-found", outcomes: [] });
    expect(ask(dosed, person, [13, 14])).toMatchObject({ status: "already-met", outcomes: [] });
    expect(() => ask(dosed, person, [2, 1])).toThrow(/Swap the two/);
  });

  test("gives every arm that will do, or the nearest if they have an order", async () => {
    const ordered = await open({ ...ARMS, ordered: true }, { weights: armWeights });
    expect(treatments(ask(armed, ["low", 0, 0], [4, null]))).toEqual(["mid", "high"]);
    expect(treatments(ask(ordered, ["low", 0, 0], [4, null]))).toEqual(["mid"]);
  });

  test("agrees with trying every step of a dose", async () => {
    const doses = Array.from({ length: 1000 }, (_, i) => i / 100);
    const statuses = new Set();
    for (let seed = 0; seed < 30; seed++) {
      const random = createRandom(seed);
      const explainer = await open(
        { ...DOSE, max: 9.99, step: 0.01 },
        { size: { depth: 2, width: 8 } },
        seed,
      );
      const instance = [10 * random(), 0, random()];
      const low = 2 * random() - 1;
      const { outcomes } = explainer.outcome({ instance, treatments: doses });
      const distance = ({ treatment }) => Math.abs(treatment - instance[0]);
      const within = outcomes.filter(({ value }) => value >= low && value <= low + 0.05);
      const answer = ask(explainer, instance, [low, low + 0.05]);
      statuses.add(answer.status);
      if (answer.status === "already-met") continue;
      expect(answer.outcomes).toEqual(within.sort((a, b) => distance(a) - distance(b)).slice(0, 1));
    }
    expect([...statuses]).toEqual(expect.arrayContaining(["found", "not-found"]));
  });
});

test("a bundle with no model says what it offers, and refuses the rest", () => {
  expect(dosed.describe().operations).toEqual(["describe", "outcome", "treatment"]);
  expect(() => dosed.predict({ instance: [0, 0, 0] })).toThrow(/holds no model/);
});
