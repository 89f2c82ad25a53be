import { expect, test } from "vitest";
import { readFeaturesFile } from "../../src/pack/features-file.ts";
import { writeFeaturesFile } from "../../src/pack/write-features.ts";
import { optionsFor } from "./fed.ts";
import { csv, expectRefusal, model, packed, range } from "./models.ts";

const months = [...range(30, () => -8), ...range(10, () => -7), ...range(41)];
const options = { model: model([{ name: "months", at: 20 }]), data: csv({ months }) };
const withFeature = (fields) => packed({ ...options, features: [{ name: "months", ...fields }] });
const written = (first, features) => JSON.parse(writeFeaturesFile(first, readFeaturesFile(features)));

test.each([[undefined], [[-7]]])(
  "codes that are added to a file written with %j leave no trace in its bounds or scale",
  async (special) => {
    const file = written(await withFeature({ special }));
    file.features[0].special = [-8, -7];
    const { features, warnings } = await packed({ ...options, features: file });
    expect(features).toEqual([
      { name: "months", type: "integer", min: 0, max: 40, scale: 10, special: [-8, -7] },
    ]);
    expect(warnings).toEqual([expect.stringMatching(/"min", "scale" of "months".*inferred again/)]);
  },
);

test("a bound and a scale of the user's own stay", async () => {
  const { features, warnings } = await withFeature({ min: -3, scale: 2.5, special: [-8, -7] });
  expect([features[0], warnings]).toMatchObject([{ min: -3, scale: 2.5 }, []]);
});

test.each([
  [-8, 'months is "never late"'],
  [-7, "months has the special code -7"],
  [-9, "months is missing"],
  [3, "months is 3"],
])("a reason words %d as: %s", async (value, words) => {
  const { explainer } = await withFeature({
    special: [-7],
    specialNames: { "-8": "never late" },
    missing: [-9],
  });
  expect(explainer.attribute({ instance: [value] }).reasons[0].sentence).toBe(
    `${words}, which lowers the value`,
  );
});

test("a name must be given by its code", async () => {
  const features = [{ name: "months", specialNames: { "never late": "-8" } }];
  await expectRefusal(
    { ...options, features },
    "invalid-features",
    "features.months.specialNames",
    /by its code/,
  );
});

test("a code that is missing everywhere is no category", async () => {
  const given = {
    model: model([{ name: "branch", codes: [2] }]),
    data: csv({ branch: [1, 2, -999] }),
    features: { missing: -999 },
  };
  const { features, score } = await packed(given);
  expect(features[0].categories).toEqual([1, 2]);
  expect([score([-999]), score([2])]).toEqual([score([null]), 1]);
});

test.each([
  ["sparse.ubj", { sparse: true }],
  ["coded.ubj", { missing: -999, features: [{ name: "debt", specialNames: { "-999": "unknown" } }] }],
  ["base_margin.ubj", { exposure: "years" }],
])("the file that is written for %s packs to the same bundle", async (file, features) => {
  const first = await packed(optionsFor(file, { features }));
  expect((await packed(optionsFor(file, { features: written(first, features) }))).bundle).toEqual(
    first.bundle,
  );
});
