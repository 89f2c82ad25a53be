import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { example, folder, MAIN, NODE } from "./command.ts";

const table = readFileSync(example("data.csv"), "utf8").split("\n").slice(0, 151).join("\n");

// In CI these are the oldest Node that is supported and the toolchain's. Networks may differ: see docs/bundle.md.
test.for([
  "moment-martingale --column Amount",
  "moment-martingale --label Amount",
  "predictive-clt --label Risk",
  "optimal-tree --label Risk --max-depth 3",
  "forest-autoencoder --trees 10 --dimensions 3",
])("fit %s writes the same bytes on two releases of Node", (flags) => {
  const path = folder({ "data.csv": table });
  const [older, newer] = [NODE, process.execPath].map((node) => {
    const args = [MAIN, "fit", ...flags.split(" "), "--data", path("data.csv"), "--out", path("fit.bin")];
    const { status, stderr } = spawnSync(node, args, { encoding: "utf8" });
    expect(status, stderr).toBe(0);
    return readFileSync(path("fit.bin"));
  });
  expect(older.equals(newer)).toBe(true);
});
