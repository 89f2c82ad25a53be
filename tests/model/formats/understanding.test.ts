// What a reader makes of a file, beyond its predictions.
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lastRoundingBelow } from "../../../src/model/formats/float32.ts";
import { readModel } from "../../../src/model/formats/index.ts";
import { placeLists } from "../../../src/model/formats/lightgbm/pandas.ts";
import { lastHolding } from "../../../src/model/formats/onnx/trees/boundary.ts";
import { expectOutputs, open, readFixture, readJson } from "./fixtures.ts";

const read = (path) => readModel(readFixture(path));
const categoriesOf = async (path) =>
  Object.fromEntries(
    (await read(path)).inputs.map(({ name, categorical }) => [name, categorical?.categories]),
  );

function nextUp(value) {
  if (value === 0) return Number.MIN_VALUE;
  const double = Float64Array.of(value);
  new BigInt64Array(double.buffer)[0] += value > 0 ? 1n : -1n;
  return double[0];
}

describe("categories", () => {
  const town = ["Ulm", "Bonn", "__proto__", "Kiel", "Aalen"];

  test.each(["xgboost/3.4-categories/model.ubj", "lightgbm/4.7.0-categories/model.json"])(
    "%s names them",
    async (path) => {
      expect(await categoriesOf(path)).toEqual({ town, grade: [30, -5, 10] });
    },
  );

  test("an encoder names them, but not its imputer's mark for a gap", async () => {
    expect(await categoriesOf("onnx/1.20-forest-one-hot/model.onnx")).toEqual({
      town: town.toSorted(),
      grade: [-5, 10, 30],
    });
  });

  test("pandas's lists pass over a column of integers, and reach an ordered one", async () => {
    const found = await categoriesOf("lightgbm/4.7.0-shifted-categories/model.txt");
    expect(found).toEqual({ constant: ["same"], town, size: ["S", "M", "L", "XL"] });
  });

  test("a list that fits two columns alike is given to neither", () => {
    const column = { kind: "category", codes: [0, 1, 2] };
    expect(placeLists([3], [column, column])).toEqual([[0, 1]]);
    expect(placeLists([3, 3], [column, undefined, column])).toEqual([[0], [2]]);
  });
});

describe("classes", () => {
  test.each([
    ["xgboost/1.0-named-classes/model.json", ["high", "low", "mid"]],
    ["onnx/1.20-mlp-multiclass/model.onnx", ["high", "low", "mid"]],
    ["onnx/1.20-forest-multiclass/model.onnx", ["1", "2", "3"]],
    ["onnx/1.20-forest/model.onnx", undefined],
  ])("%s", async (path, classes) => {
    expect((await read(path)).classes).toEqual(classes);
  });

  test("a model without probabilities says so", async () => {
    expect((await read("onnx/1.20-linear-svm/model.onnx")).kind).toBe(
      "linear model with uncalibrated probabilities",
    );
  });
});

test("a table's names match those that skl2onnx has rewritten", async () => {
  const model = Buffer.from(
    readFixture("onnx/1.20-logistic/model.onnx").toString("latin1").replaceAll("income", "in_com"),
    "latin1",
  );
  const data = "rate,count,in-com,town,grade\n0.5,1,9,Ulm,10\n1.5,2,7,Kiel,30\n";
  const { features } = (await open({ model, data })).describe();
  expect(features.map(({ name }) => name)).toEqual(["rate", "count", "in-com", "town", "grade"]);
});

test.each([
  ["Windows line ends", (text) => text.replaceAll("\n", "\r\n")],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
])("LightGBM's text is read with %s", async (_, resave) => {
  const model = resave(readFixture("lightgbm/4.7.0-categories/model.txt").toString());
  expectOutputs(await open({ model }), readJson("lightgbm/4.7.0-categories/cases.json"));
});

describe("a folded threshold is the last double that goes left", () => {
  const single = fc.float({ noNaN: true, noDefaultInfinity: true });
  const settings = { seed: 1, numRuns: 500 };

  test("after rounding to float32", async () => {
    await fc.assert(
      fc.property(single, (threshold) => {
        const last = lastRoundingBelow(threshold);
        return Math.fround(last) < threshold && !(Math.fround(nextUp(last)) < threshold);
      }),
      settings,
    );
  });

  test("after scaling, from any guess", async () => {
    const scale = fc.float({ min: 2 ** -40, max: 2 ** 40, noNaN: true });
    await fc.assert(
      fc.property(single, single, scale, fc.double(), (threshold, offset, times, guess) => {
        const holds = (value) => Math.fround(Math.fround(Math.fround(value) - offset) * times) <= threshold;
        const last = lastHolding(holds, guess);
        return holds(last) && !holds(nextUp(last));
      }),
      settings,
    );
  });
});
