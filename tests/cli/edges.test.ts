import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, truncateSync } from "node:fs";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { optionsFor } from "../pack/fed.ts";
import {
  BUNDLE,
  elsewise,
  expectRefusal,
  folder,
  instances,
  MAIN,
  NODE,
  onRows,
  readCsv,
} from "./command.ts";
import { refusalOf } from "./refusal.ts";

test("a long CSV is written in pieces, with one mark for a late letter outside ASCII", () => {
  const path = folder();
  const rows = Array.from({ length: 3000 }, (_, row) => ({
    id: row === 2900 ? "Łódź" : row,
    ...instances[row % 20],
  }));
  onRows("predict", Papa.unparse(rows), "--out", path("out.csv"), "--keep", "id");
  expect(readFileSync(path("out.csv"), "utf8").match(/\ufeff|line/g)).toEqual(["\ufeff", "line"]);
  expect(readCsv(path("out.csv")).map(({ id }) => id)).toEqual(rows.map(({ id }) => id));
  expect(readdirSync(path())).toEqual(["out.csv"]);
});

test("Ctrl-C while rows are answered leaves the old file, and no other", async () => {
  const bad = { ...instances[0], Age: "old" };
  const rows = Array.from({ length: 30_000 }, (_, row) => (row === 1000 ? bad : instances[row % 20]));
  const path = folder({ "rows.csv": Papa.unparse(rows), "out.csv": "old" });
  const child = spawn(NODE, [
    MAIN,
    "attribute",
    BUNDLE,
    "--rows",
    path("rows.csv"),
    "--out",
    path("out.csv"),
  ]);
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect([readdirSync(path()), readFileSync(path("out.csv"), "utf8")]).toEqual([
    ["out.csv", "rows.csv"],
    "old",
  ]);
});

test.each(["SIGINT", "SIGTERM"])("%s in the middle of a write does too", async (signal) => {
  const path = folder({ "out.csv": "old" });
  const script = `import { replaceFile } from "./dist/src/core/replace-file.js";
    function* endless() { for (let at = 0; ; at++) { if (at === 3) console.log("begun"); yield Uint8Array.of(1); } }
    await replaceFile(process.argv[1], endless());`;
  const child = spawn(NODE, ["--input-type=module", "-e", script, path("out.csv")]);
  await once(child.stdout, "data");
  expect(readdirSync(path())).toHaveLength(2);
  child.kill(signal);
  expect(await once(child, "exit")).toEqual([null, signal]);
  expect([readdirSync(path()), readFileSync(path("out.csv"), "utf8")]).toEqual([["out.csv"], "old"]);
});

test("a file over its limit is refused by its size", async () => {
  const path = folder({ huge: "" });
  truncateSync(path("huge"), 3e9);
  expect(await refusalOf(["pack", "--model", path("huge"), "--out", path("out")])).toMatch(
    /400,000,000 bytes.*smaller/,
  );
  expect(await refusalOf(["predict", BUNDLE, "--request", path("huge")])).toMatch(/limit.*--rows/);
  expect(await refusalOf(["describe", path("huge")])).toMatch(/limit.*right file/);
});

test("a population over its limit is refused before a fault further down is met", async () => {
  const path = folder({ "rows.csv": `a,b\n${"1,2\n".repeat(200_001)}1,2,3\n` });
  const message = await refusalOf(["population", BUNDLE, "--rows", path("rows.csv"), "--rate", "0.5"]);
  expect(message).toMatch(/200,000 rows.*random sample/);
});

test("a flag that is given twice says which value it keeps", () => {
  const flags = "--class good --class bad --group Sex --group Housing --effort 1 --effort 1".split(" ");
  const { stderr, stdout } = onRows("recourse", Papa.unparse(instances.slice(0, 2)), ...flags);
  expect(stderr).toBe('warning: --group takes one value, so "Sex" gives way to "Housing".\n');
  expect(stdout).toContain("Housing");
});

test("values far outside the packed table bring one warning for each feature", () => {
  const rows = [{}, { Age: 90 }, { Age: 330 }, { Age: -5, Duration: -9 }].map((own) => ({
    ...instances[0],
    ...own,
  }));
  const { stderr, status } = onRows("predict", Papa.unparse(rows));
  expect(stderr.split("\n").sort()).toEqual([
    "",
    expect.stringMatching(/"Age" is 330 on line 4, far outside.*1 other row/),
    expect.stringMatching(/"Duration" is -9 on line 5, far outside/),
  ]);
  expect(status).toBe(0);
  const input = JSON.stringify({ instance: rows[2] });
  expect(elsewise(["predict", BUNDLE, "--request", "-"], { input }).stderr).toMatch(
    /"Age" is 330, far outside/,
  );
});

test("pack takes how the model was fed as flags, and says that it checked it", () => {
  const path = folder(optionsFor("coded.ubj"));
  const pack = (...flags) =>
    elsewise([
      "pack",
      "--model",
      path("model"),
      "--data",
      path("data"),
      "--predictions",
      "coded",
      "--out",
      path("out"),
      ...flags,
    ]);
  expectRefusal(pack(), /--missing=-999/);
  expect(pack("--missing", "-999", "--write-features", path("f.json")).stdout).toMatch(
    /Checked +agrees.*320 rows.*-999 \(missing\)/s,
  );
  expect(JSON.parse(readFileSync(path("f.json"), "utf8")).missing).toBe(-999);
});
