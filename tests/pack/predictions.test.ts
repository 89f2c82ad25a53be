import { expect, test } from "vitest";
import { readFixture, readJson } from "../model/formats/fixtures.ts";
import { optionsFor, packFed, rows } from "./fed.ts";
import { csv, expectRefusal, packed } from "./models.ts";

test.each([
  ["a sparse matrix", "sparse.ubj", {}, undefined, /zeros are missing.*--sparse/],
  ["a dense table", "dense.ubj", { sparse: true }, undefined, /Leave out sparse/],
  ["a code for missing", "coded.ubj", {}, undefined, /--missing=-999/],
  ["an exposure", "base_margin.ubj", {}, undefined, /logarithm of "years".*--exposure/],
  ["an offset", "baseline.cbm", {}, () => ({ years: "" }), /differ by "shift".*--offset/],
  ["a scaler", "scaled.ubj", {}, undefined, /thresholds for "age".*scaler/],
  ["the other class", "dense.ubj", {}, ({ dense }) => ({ dense: 1 - dense }), /probability of "0"/],
  ["raw scores", "dense.ubj", {}, ({ dense }) => ({ dense: Math.log(dense / (1 - dense)) }), /raw score/],
  ["calibration", "dense.ubj", {}, ({ dense }) => ({ dense: dense ** 2 }), /rank the rows alike/],
  ["a bad join", "dense.ubj", {}, (_, at) => ({ dense: rows.at(at - 1).dense }), /wrong rows/],
  ["a cut-off", "dense.ubj", {}, ({ dense }) => ({ dense: Number(dense > 0.7) }), /cut-off/],
  ["an imputer", "dense.ubj", {}, (_, at) => (at % 4 ? {} : { age: "" }), /gaps were filled/],
  ["a recoded value", "dense.ubj", {}, ({ age }) => (age < 26 ? { age: 38 } : {}), /"age" is 38/],
])("a difference that comes of %s is refused, with that cause", async (_, file, features, change, cause) => {
  const options = optionsFor(file, { features, predictions: file.split(".")[0] }, change);
  await expectRefusal(options, "invalid-table", "predictions", cause);
});

test("the refusal counts the rows that differ, and shows their lines", async () => {
  const options = optionsFor("dense.ubj", { predictions: "dense" }, ({ dense }, at) =>
    at === 300 ? { dense: dense + 0.001 } : {},
  );
  await expectRefusal(
    options,
    "invalid-table",
    "predictions",
    /in 1 of 320 rows: line 302 has 0\.\d+ and gets 0\.\d+\./,
  );
});

test.each([
  ["rounded", ({ dense }) => ({ dense: dense.toFixed(3) }), { rows: 320, against: "probabilities" }],
  ["given for some rows", (_, at) => (at < 20 ? {} : { dense: "" }), { rows: 20, against: "probabilities" }],
  ["places of classes", ({ dense }) => ({ dense: Number(dense > 0.5) }), { rows: 320, against: "classes" }],
  [
    "names of classes",
    ({ dense }) => ({ dense: dense > 0.5 ? "good" : "bad" }),
    { rows: 320, against: "classes" },
  ],
])("predictions may be %s", async (_, change, checked) => {
  const options = { predictions: "dense", features: { classes: ["bad", "good"] } };
  expect((await packFed("dense.ubj", options, change)).model.checked).toEqual(checked);
});

test("a bundle that was not checked does not say that it was", async () => {
  expect((await packFed("dense.ubj")).model).not.toHaveProperty("checked");
});

test("several classes take a column each", async () => {
  const { rows, probabilities } = readJson("xgboost/3.4-multiclass/cases.json");
  const columns = (names, lists) =>
    Object.fromEntries(names.map((name, at) => [name, lists.map((list) => list[at] ?? "")]));
  const data = csv({
    ...columns(["rate", "count", "income"], rows),
    ...columns(["a", "b", "c"], probabilities),
  });
  const options = { model: readFixture("xgboost/3.4-multiclass/model.json"), data };
  expect((await packed({ ...options, predictions: ["a", "b", "c"] })).model.checked.rows).toBe(rows.length);
  await expectRefusal(
    { ...options, predictions: ["a", "c", "b"] },
    "invalid-table",
    "predictions",
    /differs/,
  );
  await expectRefusal(
    { ...options, predictions: "c" },
    "invalid-request",
    "predictions",
    /probability of each/,
  );
});

test.each([
  [{ predictions: "dens" }, undefined, "missing-column", "predictions", /Did you mean "dense"/],
  [{ predictions: "dense", data: undefined }, undefined, "invalid-request", "predictions", /no table/],
  [{ predictions: "dense" }, () => ({ dense: "" }), "invalid-table", "predictions", /No row/],
  [{ predictions: "town" }, undefined, "missing-column", "data.town", /town/],
  [
    { predictions: "dense" },
    () => ({ dense: "maybe" }),
    "invalid-table",
    "data.dense",
    /none of the model's classes/,
  ],
])("%j is refused", async (options, change, ...error) => {
  await expectRefusal(optionsFor("dense.ubj", options, change), ...error);
});
