import { deflateSync } from "node:zlib";
import { PbfWriter } from "pbf";
import { describe, expect, test } from "vitest";
import { pack } from "../../../src/index.ts";
import { readFixture, readJson } from "./fixtures.ts";

const XGBOOST = "xgboost/3.4-binary/model.json";
const LIGHTGBM = "lightgbm/4.7.0-binary/model.txt";
const ONNX = "onnx/1.20-forest/model.onnx";

const bytes = (text) => Buffer.from(text, "latin1");

/** A fixture with the first match of something replaced. */
function edited(path, from, to) {
  const text = readFixture(path).toString("latin1");
  expect(text.replace(from, to)).not.toBe(text);
  return bytes(text.replace(from, to));
}

function cut(path, share) {
  const file = readFixture(path);
  return file.subarray(0, Math.floor(file.length * share));
}

function refuses(code, cases) {
  describe(code, () => {
    test.each(cases)("%s", async (_, model, message) => {
      const error = { code, field: "model", message: expect.stringMatching(message) };
      await expect(pack({ model })).rejects.toMatchObject(error);
    });
  });
}

/** A dump of LightGBM's with one tree, in which each split's right child is another. */
function chain(depth) {
  const dump = readJson("lightgbm/4.7.0-forest/model.json");
  let node = { leaf_value: 0 };
  const split = dump.tree_info[0].tree_structure;
  for (let level = 0; level < depth; level++)
    node = { ...split, left_child: { leaf_value: 1 }, right_child: node };
  return JSON.stringify({ ...dump, tree_info: [{ tree_structure: node }] });
}

refuses("unsupported-model", [
  [
    "a pickle of XGBoost",
    bytes("\x80\x04\x95\0\0\0\0\0\0\0\0\x8c\x0fxgboost.sklearn"),
    /pickle.*"model.json"\)\.$/,
  ],
  ["a pickle of LightGBM", bytes("\x80\x05\x8c\x10lightgbm.sklearn"), /pickle.*"model.txt"\)\.$/],
  ["a pickle of a pipeline", bytes("\x80\x03csklearn.pipeline\n"), /pickle.*skl2onnx.to_onnx/],
  [
    "a pickle that was read as text",
    bytes("\x80\x04\x8c\x0dcatboost.core").toString(),
    /pickle.*"model.cbm"/,
  ],
  ["a compressed file", deflateSync(readFixture(XGBOOST)), /compressed/],
  ["XGBoost's old binary format", bytes("binf\0\0\0?"), /old binary.*save_model/],
  ["XGBoost's text dump", "booster[0]:\n0:[f0<1] yes=1,no=2", /dump_model.*save_model/],
  ["XGBoost's JSON dump", '[\n  { "nodeid": 0, "leaf": 1 }]', /dump_model.*save_model/],
  ["PMML", '<?xml version="1.0"?>\n<PMML version="4.4">', /PMML/],
  ["a newer XGBoost", edited(XGBOOST, '"version":[3,', '"version":[4,'), /XGBoost 4\.4\.1.*XGBoost 3/],
  ["an unknown booster", edited(XGBOOST, '"name":"gbtree"', '"name":"gbnet"'), /booster "gbnet"/],
  ["several targets", edited(XGBOOST, '"num_target":"1"', '"num_target":"2"'), /2 separate predictions/],
  ["a newer LightGBM", edited(LIGHTGBM, "version=v4", "version=v5"), /LightGBM 5.*LightGBM 4/],
  ["an unknown objective", edited(LIGHTGBM, "objective=binary", "objective=focal"), /objective "focal"/],
  [
    "a dump without its objective",
    edited("lightgbm/2.2.3-forest/model.json", '"average_output":true,', ""),
    /leaves out the objective/,
  ],
  [
    "an early forest whose leaves may be logarithms",
    edited("lightgbm/2.2.2-forest/model.txt", "objective=binary sigmoid:1", "objective=poisson"),
    /releases disagree/,
  ],
  [
    "a newer opset",
    edited(ONNX, "\nai.onnx.ml\x10\x01", "\nai.onnx.ml\x10\x06"),
    /opset 6 of ai.onnx.ml.*opset 5/,
  ],
  ["an unknown transform", edited(ONNX, "NONE", "CUBE"), /post_transform "CUBE"/],
  ["a kernel SVM", readFixture("onnx/refused/kernel-svm.onnx"), /uses "SVMClassifier".*skl2onnx.to_onnx/],
  ["products of columns", readFixture("onnx/refused/polynomial.onnx"), /ONNX model uses|several columns/],
  ["rows scaled to one length", readFixture("onnx/refused/normalised.onnx"), /several columns/],
  ["two models that vote", readFixture("onnx/refused/voting.onnx"), /uses "Sum"/],
  ["several outputs", readFixture("onnx/refused/two-targets.onnx"), /2 separate predictions/],
  ["a filled-in code", readFixture("onnx/refused/imputed-code.onnx"), /does more to "f0"/],
  ["no estimator", readFixture("onnx/refused/scaler.onnx"), /no estimator/],
]);

refuses("invalid-model", [
  ["an empty file", "", /empty/],
  ["a file's name", "models/credit.onnx", /file's name/],
  ["a table", "a,b\n1,2\n", /table/],
  ["other JSON", '{"a": 1}', /holds no model/],
  ["XGBoost's settings", '{"learner": {"learner_train_param": {}}, "version": [3, 0, 0]}', /settings/],
  ["ONNX that was read as text", readFixture(ONNX).toString(), /read as text/],
  ["cut-off JSON", cut(XGBOOST, 0.5), /not valid JSON/],
  ["cut-off UBJSON", cut("xgboost/3.4-binary/model.ubj", 0.5), /cut off/],
  ["cut-off CatBoost", cut("catboost/1.2-statistics/model.cbm", 0.5), /cut off/],
  ["cut-off LightGBM", cut(LIGHTGBM, 0.2), /cut off/],
  ["cut-off ONNX", cut(ONNX, 0.5), /cut off/],
  ["a cycle in XGBoost", edited(XGBOOST, '"left_children":[1,', '"left_children":[0,'), /reached twice/],
  [
    "a cycle in LightGBM",
    edited(LIGHTGBM, /left_child=-?\d+/, "left_child=0"),
    /tree 0 reaches a node twice/,
  ],
  ["a lost tree", edited(LIGHTGBM, /Tree=1\n.*?(?=Tree=2)/s, ""), /2 of its 3 trees/],
  ["a diverged leaf", edited(LIGHTGBM, /leaf_value=\S+/, "leaf_value=inf"), /no finite value/],
]);

/** An ONNX graph in which many layers each read one 400 by 400 matrix. */
function sharedWeights(layers) {
  const field = (number, ...parts) => {
    const writer = new PbfWriter();
    writer.writeBytesField(number, Buffer.concat(parts.map((part) => Buffer.from(part))));
    return writer.finish();
  };
  const size = [0x08, 0x90, 0x03];
  const matrix = field(5, size, size, [0x10, 1], field(8, "W"), field(9, Buffer.alloc(4 * 400 * 400)));
  const type = field(2, field(1, [0x08, 1], field(2, field(1), field(1, size))));
  const layer = field(1, field(1, "X"), field(1, "W"), field(2, "Y"), field(4, "MatMul"));
  const graph = [
    matrix,
    field(11, field(1, "X"), type),
    field(12, field(1, "Y")),
    ...new Array(layers).fill(layer),
  ];
  return Buffer.concat([Buffer.of(0x08, 8), field(7, ...graph), field(8, [0x10, 13])]);
}

refuses("limit-exceeded", [
  ["weights that are used over and over", sharedWeights(1000), /25,000,000 values that its operators read/],
  ["a deep tree", chain(1001), /1,000 levels/],
  [
    "many inputs",
    edited(XGBOOST, '"num_feature":"3","num_target"', '"num_feature":"999999999","num_target"'),
    /100,000 inputs/,
  ],
  ["many leaves", edited(LIGHTGBM, "num_leaves=5", "num_leaves=999999999"), /20,000,000 nodes/],
]);

test("a tree as deep as the limit is read", async () => {
  await expect(pack({ model: chain(1000) })).resolves.toBeInstanceOf(Uint8Array);
});
