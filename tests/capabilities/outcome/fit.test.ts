// Fits to equations whose counterfactuals are known. Larger tables, and the networks that they earn, are in bench/.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../../src/index.ts";
import * as training from "../../../src/train/index.ts";
import { BUNDLE, elsewise, expectRefusal, folder, MAIN, readCsv, request } from "../../cli/command.ts";
import { simulate, toCsv, trial } from "../../fit/tables.ts";

const train = (rows, options = {}) =>
  training.fit({ method: "quantile", data: toCsv(rows), treatment: "x", outcome: "y", ...options });

test("undoes confounding among three arms, and warns where an arm is never seen", async () => {
  const effects = { a: 0, b: 3, c: -2 };
  const y = (x, z, town, e) => effects[x] + 4 * z + (town === "north" ? 5 : 0) + e / 2;
  const rows = simulate(190, ({ uniform, normal }) => {
    const [z, town] = [uniform(), uniform() < 0.5 ? "north" : "south"];
    const x = town === "south" && uniform() < 0.6 ? "c" : uniform() < z ? "b" : "a";
    return { x, z, town, y: y(x, z, town, normal()) };
  });
  const { outcome, describe } = await load(await train(rows));
  const ask = (town) =>
    outcome({ instance: { x: "a", z: 0.5, town, y: y("a", 0.5, town, 0.5) }, treatments: ["b", "c"] });
  const { outcomes, warnings } = ask("south");
  for (const { treatment, value } of outcomes)
    expect(Math.abs(value - y(treatment, 0.5, "south", 0.5))).toBeLessThan(0.4);
  expect(warnings).toEqual([]);
  // Only a calibrated interval is lopsided.
  const [{ value, interval }] = outcomes;
  expect((interval[0] + interval[1]) / 2).not.toBeCloseTo(value, 6);
  expect(ask("north").warnings).toMatchObject([{ code: "rare-treatment", field: "outcomes.1" }]);
  for (const { quantile, share } of describe().outcome.calibration)
    expect(Math.abs(share - quantile)).toBeLessThan(0.07);
});

test("the bi-level pair finds a rank and a dose's effect, beside a packed model", async () => {
  const rows = simulate(190, ({ uniform, normal }) => {
    const [x, z] = [uniform(), uniform()];
    return { x, z, y: 4 * x + z + normal() };
  });
  const onto = readFileSync(BUNDLE);
  const bundle = await train(rows, { estimator: "bi-level", onto });
  const explainer = await load(bundle);
  const { quantile, outcomes } = explainer.outcome({ instance: { x: 0.5, z: 0.5, y: 3 }, treatments: [0.9] });
  expect(Math.abs(quantile - 0.691)).toBeLessThan(0.07);
  expect(Math.abs(outcomes[0].value - 4.6)).toBeLessThan(0.3);
  expect(explainer.recourse(request)).toEqual((await load(onto)).recourse(request));

  const path = folder({ "both.bin": bundle, "ask.json": '{ "treatments": [0.9] }' });
  const flags = ["--request", path("ask.json"), "--rows", "-", "--json"];
  const { stdout } = elsewise(["outcome", path("both.bin"), ...flags], { input: "x,z,y\n0.5,0.5,3\n" });
  expect(JSON.parse(stdout).outcomes).toEqual(outcomes);
});

test("the command fits what the library does, and answers for a table", async () => {
  const rows = trial(60, (row) => (row === 0 ? { y: "" } : {}));
  const path = folder({ "trial.csv": toCsv(rows), "people.csv": toCsv(rows.slice(1, 4)) });
  const flags = [
    "fit",
    "quantile",
    "--data",
    path("trial.csv"),
    "--treatment",
    "x",
    "--out",
    path("fit.bin"),
  ];
  expectRefusal(elsewise([...flags, "--outcome", "w"]), /lacks the column "w"/);

  const seeded = [...flags, "--outcome", "y", "--seed", "3"];
  const { stdout, stderr } = elsewise(seeded);
  expect(stdout).toMatch(/59 rows.* 1 left out\n.*Held-out ranks/);
  expect(stderr).toMatch(/^warning: Left out/);
  // Releases of Node differ in the last bit of a power, so the bytes are compared on this one.
  execFileSync(process.execPath, [MAIN, ...seeded], { stdio: "ignore" });
  expect(readFileSync(path("fit.bin")).equals(await train(rows, { seed: 3 }))).toBe(true);

  const asked = [path("fit.bin"), "--request", "-", "--rows", path("people.csv"), "--out", path("out.csv")];
  elsewise(["treatment", ...asked], { input: '{ "target": { "ranges": [[1.6, null]] } }' });
  expect(readCsv(path("out.csv"))).toMatchObject([
    { status: "already-met" },
    { status: "found", treatment: 1 },
    { status: "already-met" },
  ]);
});
