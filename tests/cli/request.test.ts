import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { version } from "../../package.json";
import { withFlags } from "../../src/capabilities/recourse/cli/flags.ts";
import { load } from "../../src/index.ts";
import { operationList } from "../../src/library/operations.ts";
import { BUNDLE, elsewise, example, expectRefusal, folder, request } from "./command.ts";

const explainer = await load(readFileSync(BUNDLE));
const { instance } = request;

const ask = (operation, body, ...flags) =>
  elsewise([operation, BUNDLE, "--request", "-", ...flags], { input: JSON.stringify(body) });

test("--json gives the library's answer", () => {
  expect(JSON.parse(elsewise(["describe", BUNDLE, "--json"]).stdout)).toEqual(explainer.describe());
  expect(JSON.parse(ask("predict", { instance }, "--json").stdout)).toEqual(explainer.predict({ instance }));
  expect(JSON.parse(ask("recourse", request, "--json").stdout)).toEqual(explainer.recourse(request));
});

test("a person gets the plan in words, with no colour in a pipe", () => {
  const env = { ...process.env, FORCE_COLOR: "1", NO_COLOR: undefined };
  const { stdout } = elsewise(["recourse", BUNDLE, "--request", example("request.json")], { env });
  const [{ sentence, changes }] = explainer.recourse(request).counterfactuals;
  expect(stdout).toMatch(/^The model says bad \(\d+\.\d%\)/);
  expect(stdout).toContain(sentence);
  for (const { feature, from, to } of changes)
    expect(stdout).toMatch(new RegExp(`${feature} +${from} +${to}\\s`));
  expect(stdout).not.toContain("\x1b");
});

test("flags replace fields of the request's target", () => {
  const given = { instance, target: { class: "bad", minProbability: 0.7 } };
  const wanted = (minProbability) =>
    explainer.recourse({ instance, target: { class: "good", minProbability } });
  expect(JSON.parse(ask("recourse", given, "--json", "--class", "good").stdout)).toEqual(wanted(0.7));
  expect(JSON.parse(ask("recourse", request, "--json", "--min-probability", "0.6").stdout)).toEqual(
    wanted(0.6),
  );
});

test("flags replace the request's other fields", () => {
  const flags = ["--count", "2", "--max-changes", "1", "--effort", "3", "--explain"];
  expect(JSON.parse(ask("recourse", { ...request, count: 1 }, "--json", ...flags).stdout)).toEqual(
    explainer.recourse({ ...request, count: 2, maxChanges: 1, effort: 3, explain: ["ranges", "obstacles"] }),
  );
});

test.each([
  [{}, {}, ["ranges", "obstacles"]],
  [{}, { json: true }, undefined],
  [{ explain: ["ranges"] }, {}, ["ranges"]],
  [{ explain: ["ranges"] }, { explain: false }, []],
])("the request %j with flags %j explains %j", (fields, flags, explain) => {
  expect(withFlags({ ...request, ...fields }, flags).explain).toEqual(explain);
});

test("--version and --help", () => {
  expect(elsewise(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
  const { status, stdout } = elsewise(["--help"]);
  expect(status).toBe(0);
  for (const [name] of operationList) expect(stdout).toMatch(new RegExp(`^  ${name} `, "m"));
});

test.each([
  [["predict", BUNDLE], "", /Give --request FILE or --rows FILE/],
  [["describe", "absent.bin"], "", /Cannot read the bundle "absent.bin": no such file/],
  [["describe", example("data.csv")], "", /bundle/],
  [["predict", BUNDLE, "--request", "-"], '{"instance":', /not valid JSON/],
  [["predict", BUNDLE, "--request", "-"], "[]", /must be an object, but is a list/],
  [["predict", BUNDLE, "--request", "-"], '{"instance":{"Agee":1}}', /Did you mean "Age"/],
  [["predict", BUNDLE, "--request", "-", "--rows", "-"], "{}", /Both --request and --rows/],
  [["predict", BUNDLE, "--request", "-", "--out", "a.csv"], "{}", /--out is for the answers to --rows/],
  [["predict", BUNDLE, "--rows", "-", "--keep", "Id"], "", /Give it with --out/],
  [["recourse", BUNDLE, "--rows", example("data.csv")], "", /Give --class NAME/],
  [["recourse", BUNDLE, "--range", "1-2"], "", /LOW:HIGH/],
  [["recourse", BUNDLE, "--min-probability", "high"], "", /Write a number/],
  [["recourse", BUNDLE, "--request", "-", "--group", "Sex"], "{}", /Give it with --rows/],
  [
    ["recourse", BUNDLE, "--request", "-", "--count", "0"],
    JSON.stringify(request),
    /count must be at least 1/,
  ],
  [["pack", "--model", "model.json"], "", /--out/],
])("bad input %#: %j", (args, input, cause) => {
  expectRefusal(elsewise(args, { input }), cause);
});

test("a bundle that is cut off is bad input", () => {
  const at = folder({ "cut.bin": readFileSync(BUNDLE).subarray(0, 999) });
  expectRefusal(elsewise(["describe", at("cut.bin")]), /bundle/);
});
