import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { createTar } from "nanotar";
import { expect, test } from "vitest";
import { pack } from "../../../src/index.ts";
import { readFixture } from "./fixtures.ts";

const model = readFixture("xgboost/3.4-binary/model.ubj");
const text = (content) => Buffer.from(content, "latin1");
const tar = (files) => createTar(Object.entries(files).map(([name, data]) => ({ name, data })));
const OTHERS = {
  "code/inference.py": text("import xgboost\n"),
  "train.csv": text("a,b\n1,2\n"),
  "._model": model,
};

function flipped(bytes) {
  const copy = Buffer.from(bytes);
  copy[copy.length >> 1] ^= 1;
  return copy;
}

test.each([
  ["gzip", gzipSync(model)],
  ["tar", tar({ model })],
  ["tar and gzip, among other files", gzipSync(tar({ "xgboost-model": model, ...OTHERS }))],
  ["zip, among other files", zipSync({ ...OTHERS, "a/model.ubj": model, "__MACOSX/a/model.ubj": model })],
  ["gzip inside zip", zipSync({ "model.gz": gzipSync(model), "settings.json": text("{}") })],
  ["a view of a longer buffer", Buffer.concat([text("abc"), tar({ model })]).subarray(3)],
])("a model in %s packs as it does alone", async (_, archive) => {
  expect(await pack({ model: archive })).toEqual(await pack({ model }));
});

test.each([
  ["two models", zipSync({ a: model, b: model }), /several models: "a", "b"/],
  ["no model", tar(OTHERS), /no model.*"train.csv"/],
  ["a pickle", tar({ ...OTHERS, "model.joblib": text("\x80\x04sklearn") }), /"model.joblib".*pickle/],
  ["a pickle in gzip", gzipSync(text("\x80\x04sklearn")), /pickle/],
  ["a wrong bit in gzip", flipped(gzipSync(model, { level: 0 })), /gzip, but is damaged/],
  ["a wrong bit in zip", flipped(zipSync({ model }, { level: 0 })), /zip, but is damaged/],
  ["half a gzip", gzipSync(model).subarray(0, 500), /cut off/],
  ["half a tar", tar({ model }).subarray(0, 1500), /cut off/],
  ["gzip that was read as text", gzipSync(model).toString(), /read as text/],
  ["archives without end", gzipSync(gzipSync(gzipSync(gzipSync(model)))), /too deep/],
])("%s is refused", async (_, archive, message) => {
  await expect(pack({ model: archive })).rejects.toMatchObject({
    field: "model",
    message: expect.stringMatching(message),
  });
});

test("a zip that would unpack to over the limit is refused unopened", async () => {
  const zip = Buffer.from(zipSync({ model }, { level: 0 }));
  zip.writeUInt32LE(400_000_001, zip.lastIndexOf("PK\x01\x02") + 24);
  await expect(pack({ model: zip })).rejects.toMatchObject({
    code: "limit-exceeded",
    message: expect.stringMatching(/once unpacked/),
  });
});
