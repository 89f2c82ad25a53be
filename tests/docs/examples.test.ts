// Every page's examples, in a folder of their own that has the package, the examples and a service to call.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll, test } from "vitest";
import { MAIN, NODE } from "../cli/command.ts";
import { localWorker } from "../functions/wrangler/worker.ts";
import { embedded, pool as startPool } from "../pool/pools.ts";
import { blocksOf, PAGES } from "./pages.ts";

// As `npm start -- --pool` has it, there is no API token, so the examples are open.
const pool = await startPool(embedded());
const worker = await localWorker({
  ELSEWISE_ADMIN_TOKEN: "admin",
  ELSEWISE_POOL_URL: pool.url,
  ELSEWISE_POOL_TOKEN: "admin",
});
afterAll(worker.stop);

const env = {
  ...process.env,
  ELSEWISE_URL: worker.url,
  ELSEWISE_ADMIN_TOKEN: "admin",
  ELSEWISE_API_TOKEN: "admin",
};

const PRELUDE = `set -euo pipefail
npx() { [ "$1" = elsewise ]; "${NODE}" "${MAIN}" "\${@:2}"; }
curl() { command curl --silent --show-error --fail "$@"; }
`;

const asPattern = (shown) =>
  new RegExp(
    `^${shown
      .split(/^ *…\n/m)
      .map((part) => RegExp.escape(part))
      .join("(.*\n)*")}$`,
  );

const RUN = ["sh", "console", "ts"];
const pages = PAGES.filter((page) => blocksOf(page).some(({ language }) => RUN.includes(language)));

test.concurrent.for(pages)("%s", async (page, { expect, onTestFinished }) => {
  const cwd = mkdtempSync(join(tmpdir(), "elsewise-docs-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("."), join(cwd, "node_modules/elsewise"));
  for (const name of ["examples", "dist"]) symlinkSync(resolve(name), join(cwd, name));
  const run = async (file, ...args) =>
    (await promisify(execFile)(file, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  const shell = (script) =>
    run("bash", "-c", PRELUDE + script.replaceAll("http://127.0.0.1:8787", worker.url));

  let program = "";
  for (const { language, text } of blocksOf(page)) {
    if (language === "ts") program += text;
    if (language === "sh") await shell(text);
    if (language !== "console") continue;
    const [, command, shown] = /^\$ (.*?)\n(.*)/s.exec(text);
    const printed = await shell(command);
    expect(asPattern(shown).test(printed) ? shown : printed, command).toBe(shown);
  }
  writeFileSync(join(cwd, "page.mts"), program);
  await expect(run(process.execPath, "page.mts")).resolves.not.toMatch(/undefined|NaN/);
});
