import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeBundle } from "../../src/library/bundles.ts";
import { readFeaturesFile } from "../../src/pack/features-file.ts";
import { writeFeaturesFile } from "../../src/pack/write-features.ts";
import { csv, expectRefusal, model, packed } from "./models.ts";

const base = {
  model: model(["Age", "Tenure", "Housing_own"]),
  data: csv({ Age: [20, 30], Tenure: [1, 2], Housing: ["own", "free"], Note: ["x"] }),
};

test("gives the same bundle however the file was saved", async () => {
  const features = { constraints: { Age: { direction: "increase" }, Housing: { fixed: true } } };
  const text = JSON.stringify(features, null, 2);
  const { bundle, heard } = await packed({ ...base, features });
  expect(heard).toEqual([]);
  for (const saved of [
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    { constraints: { Housing: { fixed: true }, Age: { direction: "increase" } } },
  ]) {
    expect((await packed({ ...base, features: saved })).bundle).toEqual(bundle);
  }
});

test("passes links into the bundle", async () => {
  const links = [{ feature: "Tenure", raises: "Age" }];
  const { bundle } = await packed({ ...base, features: { links } });
  expect((await decodeBundle(bundle)).links).toEqual(links);
});

test("warns when no feature is fixed, and of a feature that the model does not use", async () => {
  const { heard } = await packed({ ...base, features: [{ name: "Note", type: "category" }] });
  expect(heard).toEqual([
    expect.stringMatching(/does not use "Note"/),
    expect.stringMatching(/No feature is fixed/),
  ]);
});

test.each([
  ['{ "features": [], }', "invalid-features", "features", /line 1, column 19.*Remove the comma/],
  ["{ 'features': [] }", "invalid-features", "features", /straight double quotes/],
  ['{ "features": [', "invalid-features", "features", /cut off/],
  ['{ "featu', "invalid-features", "features", /inside the text at line 1, column 3.*cut off/],
  ["", "invalid-features", "features", /empty/],
  [{ constraint: {} }, "unknown-field", "constraint", /Did you mean "constraints"/],
  [[{ name: "Age", scael: 1 }], "unknown-field", "features.0.scael", /Did you mean "scale"/],
  [[{ name: "Agee" }], "unknown-feature", "features.Agee", /Did you mean "Age"/],
  [[{ name: "Age" }, { name: "Age" }], "invalid-features", "features", /twice/],
  [[{ name: "Age", min: "18" }], "invalid-features", "features.0.min", /number, but is "18"/],
  [[{ name: "Age", min: 9, max: 1 }], "invalid-features", "features.Age.min", /min 9 above max 1/],
  [[{ name: "Age", scale: 0 }], "invalid-features", "features.0.scale", /over 0/],
  [[{ name: "Age", type: "integer", step: 0.5 }], "invalid-features", "features.Age.step", /whole step/],
  [
    [{ name: "Age", type: "integer", ordered: true }],
    "invalid-features",
    "features.Age.ordered",
    /does not apply/,
  ],
  [
    [{ name: "Housing", categories: ["own", "fre"] }],
    "invalid-table",
    "data.Housing",
    /Line 3.*Did you mean "fre"/,
  ],
  [{ constraints: { Agee: {} } }, "unknown-feature", "constraints.Agee", /Did you mean "Age"/],
  [{ constraints: { Age: { min: 9, max: 1 } } }, "invalid-request", "constraints.Age.min", /above max/],
  [
    { constraints: { Housing: { allowed: ["owm"] } } },
    "unknown-category",
    "constraints.Housing.allowed",
    /"own"/,
  ],
  [
    { constraints: { Housing: { allowed: ["NA"] } } },
    "unknown-category",
    "constraints.Housing.allowed",
    /missing value/,
  ],
  [
    { links: [{ feature: "Tenure", atMost: "Agee" }] },
    "unknown-feature",
    "links.0.atMost",
    /Did you mean "Age"/,
  ],
])("refuses %j", (features, ...fault) => expectRefusal({ ...base, features }, ...fault));

const example = (name) => readFileSync(`examples/credit/${name}`, "utf8");
const credit = { model: example("model.json"), data: example("data.csv"), label: "Risk" };

test.each([
  ["the example", credit],
  ["the example with its features", { ...credit, features: example("features.json") }],
  ["a model alone", { model: model(["a", { name: "b", codes: [1] }]) }],
  ["a model without names", { model: model(["", ""], { named: false }), data: "a,b\n1,2\n3,4" }],
  ["links", { ...base, features: { links: [{ feature: "Tenure", raises: "Age", by: 2 }] } }],
  [
    "codes",
    {
      model: model(["x"]),
      data: "x\na\nb",
      features: [{ name: "x", categories: ["a", "b"], codes: [1, 0], ordered: true }],
    },
  ],
  [
    "joined one-hot columns",
    {
      model: model(["x_a", "x_b"]),
      data: "x_a,x_b\n1,0\n0,1\n0,0",
      features: [{ name: "x", type: "category" }],
    },
  ],
  [
    "a column of each kind",
    {
      model: model([
        ...["constant", "empty", "truth", "one_a", "third", 'a "b",\\n [c]', "hot_?", "hot_nan", "zip_7"],
        { name: "listed", categories: ["z", "a"], codes: [0] },
        { name: "sorted", codes: [1] },
        { name: "code", codes: [5] },
      ]),
      data: csv({
        constant: [3],
        empty: [""],
        truth: ["yes"],
        one: ["a"],
        third: [1 / 3, 1, 2],
        'a "b",\\n [c]': [0.5, 1],
        hot: ["?", "", "!"],
        zip: ["007", "001"],
        listed: ["A", "stray", "z"],
        sorted: ["b", "?", "NA"],
        code: [1, 2],
      }),
    },
  ],
])("the features file that is written for %s packs to the same bundle", async (_, options) => {
  const first = await packed(options);
  const again = await packed({
    ...options,
    features: writeFeaturesFile(first, readFeaturesFile(options.features)),
  });
  expect(again.features).toEqual(first.features);
  expect(Buffer.from(again.bundle).equals(first.bundle)).toBe(true);
});
