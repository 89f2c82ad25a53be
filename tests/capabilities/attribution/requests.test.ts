import { describe, expect, test } from "vitest";
import { Link } from "../../../assembly/core/abi.ts";
import { ElsewiseError } from "../../../src/index.ts";
import { openEngine } from "../../../src/library/bundles.ts";
import { prepare } from "../../../src/library/task.ts";
import { open, readFixture, readJson } from "../../model/formats/fixtures.ts";
import { compile, FEATURES, randomInstance, randomModel } from "../../model/random-model.ts";
import { openModel } from "./games.ts";

const instance = randomInstance(1000);
const tableOf = (length) => Array.from({ length }, (_, row) => randomInstance(row));
const openKind = (kind, rows, link = Link.Logistic) =>
  openModel(compile(randomModel(kind, 2, { link })), FEATURES, rows && tableOf(rows));

function refusal(step) {
  try {
    step();
  } catch (error) {
    if (error instanceof ElsewiseError) return `${error.code} ${error.field}: ${error.message}`;
    throw error;
  }
}

describe("a method that a bundle cannot serve says what would", () => {
  const method = "sufficiency";
  test.each([
    ["network", 20, {}, /^unsupported-operation method: .*a neural network.*"sufficiency"/],
    ["linear leaves", 20, {}, /linear leaves.*"comprehensiveness"/],
    ["oblique linear leaves", 20, {}, /hyperplanes.*"sufficiency"/],
    ["forest", 0, {}, /Pack the model again, with data/],
    ["linear", 0, {}, /Give a baseline, or pack the model with data/],
    [
      "forest",
      0,
      { method, removal: "rows" },
      /^unsupported-operation removal: .*with data, or give a baseline/,
    ],
    ["forest", 20, { method, search: "gradient" }, /^unsupported-operation search: .*"local"/],
  ])("%s with %i rows, asked %j", async (kind, rows, request, message) => {
    const { attribute } = await openKind(kind, rows || undefined);
    expect(refusal(() => attribute({ instance, ...request }))).toMatch(message);
  });

  test("a network that takes no missing value, packed without data", async () => {
    const { rows, features } = readJson("onnx/1.20-mlp-multiclass/cases.json");
    const { attribute } = await open({ model: readFixture("onnx/1.20-mlp-multiclass/model.onnx"), features });
    expect(refusal(() => attribute({ instance: rows[0], method }))).toMatch(/missing value.*Give a baseline/);
    expect(attribute({ instance: rows[0], method, baseline: rows[1] }).status).toBe("optimal");
  });
});

describe("a request that is wrong names its field", async () => {
  const { attribute } = await openKind("forest", 40);
  const method = "comprehensiveness";
  test.each([
    [{ method: "lime" }, /^invalid-request method: .*"shap"/],
    [{ class: "clas 1" }, /^unknown-class class: .*Did you mean "class 1"/],
    [{ size: 2 }, /^invalid-request size: The method "shap" has no use for size/],
    [{ baseline: instance }, /^invalid-request baseline: .*no use for a baseline/],
    [{ method, class: "class 1" }, /^invalid-request class: /],
    [{ method, size: 6 }, /^invalid-request size: size must be at most 5/],
    [{ method, samples: 17 }, /^invalid-request samples: samples must be a multiple of 16/],
    [{ method, samples: 16, baseline: instance }, /^invalid-request samples: /],
    [{ method, removal: "missing", baseline: instance }, /^invalid-request baseline: /],
    [{ method, removal: "baseline" }, /^invalid-request baseline: .*needs a baseline/],
    [{ method, baseline: { ...instance, housing: "tent" } }, /^unknown-category baseline.housing: /],
    [{ method, search: "exhaustive", effort: 1e-6 }, /^limit-exceeded search: .*an effort of 1/],
  ])("%j", (request, message) => {
    expect(refusal(() => attribute({ instance, ...request }))).toMatch(message);
  });

  test("a baseline too large to score, and a class of a value", async () => {
    const { attribute } = await openKind("linear", 20, Link.Exp);
    const huge = (x0) => ({ ...instance, x0 });
    const faults = [1e300, -1e300].map((x0) =>
      refusal(() => attribute({ instance, method, baseline: huge(x0), size: 5 })),
    );
    expect(faults.join()).toMatch(/invalid-request baseline: .*overflows/);
    expect(refusal(() => attribute({ instance, class: "a" }))).toMatch(/^invalid-request class: /);
  });
});

describe("kept rows", () => {
  const request = { instance, method: "comprehensiveness", size: 5 };

  test("are averaged in whole blocks, whatever the seed", async () => {
    const { attribute } = await openKind("linear", 49);
    const scoreOf = (more) => attribute({ ...request, ...more }).score;
    expect(scoreOf({ seed: 5 })).toBe(scoreOf({ samples: 16 }));
    expect(scoreOf({ samples: 32 })).not.toBe(scoreOf({ samples: 16 }));
    // Otherwise the difference between these two would be the last row's alone.
    expect(scoreOf({ samples: 48 })).toBe(scoreOf({ samples: 64 }));
  });

  test("that are too few to hide among are for the admin alone", async () => {
    const reveals = async (rows, asked) =>
      prepare(await openEngine((await openKind("linear", rows)).bytes), "attribute", asked).revealsRows;
    expect([await reveals(15, request), await reveals(15, { instance })]).toEqual([true, true]);
    expect([await reveals(16, request), await reveals(16, { instance })]).toEqual([false, false]);
    expect(await reveals(15, { ...request, baseline: instance })).toBe(false);
  });
});

test("requests leave the kernel's memory as large as the largest needed", async () => {
  const engine = await openEngine((await openKind("forest", 40)).bytes);
  const ask = (more) => prepare(engine, "attribute", { instance, ...more }).run();
  const round = () => [ask({}), ask({ method: "sufficiency", search: "ordered" })];
  const [first, bytes] = [round(), engine.kernelBytes];
  for (let turn = 0; turn < 300; turn++) round();
  expect([round(), engine.kernelBytes]).toEqual([first, bytes]);
});
