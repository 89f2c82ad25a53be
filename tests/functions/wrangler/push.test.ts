import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { createClient } from "../../../functions/client/index.ts";
import { sha256 } from "../../../src/bundle/version.ts";
import { BUNDLE, elsewise, example, expectRefusal, folder } from "../../cli/command.ts";
import { localWorker } from "./worker.ts";

const { url, stop } = await localWorker({ ELSEWISE_API_TOKEN: "api", ELSEWISE_ADMIN_TOKEN: "admin" });
afterAll(stop);

const bundle = readFileSync(BUNDLE);
const version = await sha256(bundle);
const push = (args, env = {}) =>
  elsewise(["push", ...args], {
    env: { ...process.env, ELSEWISE_URL: url, ELSEWISE_ADMIN_TOKEN: "admin", ...env },
  });

test("a bundle is served under its file's name, and can be put back after another", async () => {
  const client = createClient({ url, token: "api" });
  const path = folder({ "loans.bin": bundle })("loans.bin");
  expect(push([path]).stdout).toContain(`loans is now version ${version}`);
  expect(push([path]).stdout).toContain("loans is already version");
  expect(push(["tests/released/fixtures/format-1/smoking.bin", "--name", "loans"]).stdout).toContain(
    `--from ${version}`,
  );
  expect((await client.ask("loans", "describe", {})).answer.operations).toContain("outcome");
  expect(JSON.parse(push(["--name", "loans", "--from", version, "--json"]).stdout)).toMatchObject({
    name: "loans",
    version,
  });
  expect(await client.ask("loans", "describe", {})).toMatchObject({
    version,
    answer: { classes: ["bad", "good"] },
  });
});

test.each([
  [[example("data.csv")], {}, /not a bundle/],
  [[BUNDLE, "--name", "a b"], {}, /letters, digits/],
  [[BUNDLE], {}, /compiled into the Worker/],
  [[BUNDLE, "--from", version], {}, /not both/],
  [[], {}, /nothing to upload/],
  [[BUNDLE], { ELSEWISE_ADMIN_TOKEN: "" }, /Set ELSEWISE_ADMIN_TOKEN/],
  [[BUNDLE], { ELSEWISE_ADMIN_TOKEN: "api" }, /needs the admin token/],
  [[BUNDLE], { ELSEWISE_URL: "elsewise.example" }, /not an address/],
])("case %# is refused with its cause", (args, env, cause) => {
  expectRefusal(push(args, env), cause);
});
