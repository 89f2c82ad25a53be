// An autoencoder beside a model, on the example and on the command line.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load, pack } from "../../../src/index.ts";
import {
  BUNDLE,
  elsewise,
  example,
  expectRefusal,
  folder,
  instances,
  readCsv,
  request,
} from "../../cli/command.ts";
import { simulate, toCsv } from "../../fit/tables.ts";
import { model, range, stump } from "../../pack/models.ts";
import { fitted } from "./support.ts";

const credit = await load(readFileSync(BUNDLE));
const target = { class: "good" };
const refused = credit.describe().samples.filter((instance) => credit.predict({ instance }).class === "bad");

test("a plan's typicality is what encode gives its row", () => {
  for (const instance of refused.slice(0, 10)) {
    const { typicality, counterfactuals } = credit.recourse({ instance, target, count: 3 });
    const rows = [instance, ...counterfactuals.map((plan) => plan.instance)];
    expect([typicality, ...counterfactuals.map((plan) => plan.typicality)]).toEqual(
      credit.encode({ rows }).typicality,
    );
  }
});

test("a floor is met, never makes a plan cheaper, and is not called proved where it binds", () => {
  let bound = 0;
  for (const instance of refused) {
    const [plain] = credit.recourse({ instance, target }).counterfactuals;
    const { status, counterfactuals } = credit.recourse({ instance, target, minTypicality: 0.2 });
    const [plan] = counterfactuals;
    if (plain?.typicality >= 0.2) expect(plan.cost).toBeCloseTo(plain.cost, 9);
    if (!plan) continue;
    expect(credit.encode({ rows: [plan.instance] }).typicality[0]).toBeGreaterThanOrEqual(0.2);
    expect(credit.predict({ instance: plan.instance }).class).toBe("good");
    expect(plan.cost).toBeGreaterThanOrEqual(plain.cost - 1e-9);
    if (plan.cost < plain.cost + 1e-9) continue;
    expect(status).toBe("feasible");
    bound++;
  }
  expect(bound).toBeGreaterThan(3);
});

test("where two features go together, a floor moves both, at near the least cost on the grid", async () => {
  const rows = simulate(600, ({ uniform, normal }) => {
    const a = Math.floor(21 * uniform());
    return { a, b: Math.min(20, Math.max(0, Math.round(a + normal()))) };
  });
  const source = model(["a", "b"], { classes: 2, trees: [stump(0, { at: 15, left: -1, right: 1 })] });
  const features = { features: ["a", "b"].map((name) => ({ name, type: "integer", scale: 1 })) };
  const onto = await pack({ model: source, data: toCsv(rows), features });
  const { recourse, encode } = await fitted(rows, { onto, trees: 40 });
  const asked = { instance: { a: 3, b: 3 }, target: { class: "1" } };
  expect(recourse(asked).counterfactuals).toMatchObject([{ instance: { a: 15, b: 3 }, typicality: 0 }]);

  const grid = range(6 * 21, (at) => ({ a: 15 + (at % 6), b: Math.floor(at / 6) }));
  const { typicality } = encode({ rows: grid });
  const least = Math.min(
    ...grid.filter((_, at) => typicality[at] >= 0.2).map(({ a, b }) => a - 3 + Math.abs(b - 3)),
  );
  const [plan] = recourse({ ...asked, minTypicality: 0.2 }).counterfactuals;
  expect(Math.abs(plan.instance.a - plan.instance.b)).toBeLessThanOrEqual(2);
  expect(plan.cost).toBeGreaterThanOrEqual(least);
  expect(plan.cost).toBeLessThanOrEqual(1.1 * least);
});

test("the model's own trees can serve, and leave its answers as they were", async () => {
  const options = { data: readFileSync(example("data.csv")), onto: readFileSync(BUNDLE), forest: "onto" };
  const own = await fitted([{}], options);
  expect(own.describe().autoencoder).toMatchObject({ trees: 100, source: /XGBoost/, judgesPlans: true });
  expect(own.recourse(request).counterfactuals[0].instance).toEqual(
    credit.recourse(request).counterfactuals[0].instance,
  );
});

test("a floor on a bundle without an autoencoder says what would serve", async () => {
  const { recourse } = await load(readFileSync("dist/examples/credit-linear.bin"));
  expect(() => recourse({ ...request, minTypicality: 0.1 })).toThrow(/forest-autoencoder/);
});

test("on the command line, decode reads the table that encode writes", () => {
  const path = folder({ "rows.csv": toCsv(instances), "short.json": '{"codes": [[1]]}' });
  elsewise(["encode", BUNDLE, "--rows", path("rows.csv"), "--out", path("codes.csv")]);
  elsewise(["decode", BUNDLE, "--rows", path("codes.csv"), "--decoder", "lasso", "--out", path("back.csv")]);
  const { codes } = credit.encode({ rows: instances });
  expect(readCsv(path("back.csv"))).toMatchObject(credit.decode({ codes, decoder: "lasso" }).rows);
  expectRefusal(elsewise(["decode", BUNDLE, "--request", path("short.json")]), /length of 1.*have 8/);
  const { stdout } = elsewise([
    "recourse",
    BUNDLE,
    "--request",
    example("request.json"),
    "--min-typicality",
    "0.1",
    "--json",
  ]);
  expect(JSON.parse(stdout)).toEqual(credit.recourse({ ...request, minTypicality: 0.1 }));
});
