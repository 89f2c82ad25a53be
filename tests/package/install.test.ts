// The package as a user gets it: from a tarball or a git URL, installed in a folder outside the repository.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { unstable_startWorker } from "wrangler";
import { createClient } from "../../functions/client/index.ts";
import { name, version } from "../../package.json";
import { startPool } from "../../scripts/local.ts";
import { example, NODE, request } from "../cli/command.ts";

const WORKERS_TYPES = "node_modules/@cloudflare/workers-types";

// A user has none of this repository's tools, and so not its newer Node.
const PATH = process.env.PATH.split(delimiter).filter((entry) => !entry.includes("node_modules"));
const env = { ...process.env, PATH: PATH.join(delimiter) };
const runIn = (cwd, file, ...args) => execFileSync(file, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

function tarball(folder) {
  runIn(".", "npm", "pack", "--pack-destination", folder);
  return join(folder, `${name}-${version}.tgz`);
}

/** A repository of the files as they are now, committed or not. */
function gitUrl(folder) {
  const files = runIn(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter(existsSync)) cpSync(file, join(folder, file));
  const author = [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
  ];
  runIn(folder, "git", "init");
  runIn(folder, "git", "add", "--all");
  runIn(folder, "git", ...author, "commit", "--message", "Test");
  return `git+file://${folder}`;
}

describe.each([
  ["a tarball", tarball, true],
  // npm builds this one, with tools that declare a newer Node.
  ["a git URL", gitUrl, false],
])("installed from %s", (_, publish, isStrict) => {
  const [source, home] = ["source", "consumer"].map((part) =>
    mkdtempSync(join(tmpdir(), `elsewise-${part}-`)),
  );
  const run = (file, ...args) => runIn(home, file, ...args);
  const elsewise = (...args) => run(NODE, "node_modules/.bin/elsewise", ...args);
  const plan = () =>
    JSON.parse(elsewise("recourse", "credit.bin", "--request", example("request.json"), "--json"));

  beforeAll(() => {
    cpSync("tests/package/consumer", home, { recursive: true });
    writeFileSync(join(home, "package.json"), '{ "private": true, "type": "module" }');
    writeFileSync(join(home, ".npmrc"), `engine-strict=${isStrict}`);
    run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", publish(source));
    // A copy, since a later install would follow a link and prune this repository's own packages.
    cpSync(WORKERS_TYPES, join(home, WORKERS_TYPES), { recursive: true });

    const inputs = { model: "model.json", data: "data.csv", features: "features.json" };
    const flags = Object.entries(inputs).flatMap(([flag, file]) => [`--${flag}`, example(file)]);
    elsewise("pack", ...flags, "--label", "Risk", "--out", "credit.bin");
  });

  afterAll(() => {
    for (const folder of [source, home]) rmSync(folder, { recursive: true });
  });

  test("it holds the built package and its licence, and not the example", () => {
    const files = readdirSync(join(home, "node_modules/elsewise"), { recursive: true });
    expect(files).toEqual(expect.arrayContaining(["LICENSE", "dist/kernel.wasm", "dist/train.wasm"]));
    expect(files.filter((file) => /^(dist\/)?(examples|tests|functions\/worker)/.test(file))).toEqual([]);
  });

  test("the command finds a plan", () => {
    expect(run("npx", "--no", "--", "elsewise", "--version")).toBe(`${version}\n`);
    expect(plan().counterfactuals[0].prediction.class).toBe("good");
  });

  test("the library gives the same plan in Node", () => {
    const script = `
      import { readFileSync } from "node:fs";
      import { load } from "elsewise";
      const explainer = await load(readFileSync("credit.bin"));
      console.log(JSON.stringify(explainer.recourse(${JSON.stringify(request)})));`;
    expect(JSON.parse(run(NODE, "--input-type=module", "--eval", script))).toEqual(plan());
  });

  test("the client and the trainer load, and a fit's threads find their file", () => {
    const script = `
      import { readFileSync } from "node:fs";
      import { load } from "elsewise";
      import { createClient } from "elsewise/client";
      import { fit } from "elsewise/train";
      const data = readFileSync(${JSON.stringify(example("data.csv"))});
      const bytes = await fit({ method: "optimal-tree", data, label: "Risk", maxDepth: 4, restarts: 300, threads: 2 });
      console.log((await load(bytes)).tree().label, typeof createClient({ url: "http://127.0.0.1" }).ask);`;
    writeFileSync(join(home, "fit.mjs"), script);
    expect(run(NODE, "fit.mjs")).toBe("Risk function\n");
  });

  test("another Worker compiles against the types", () => {
    expect(run(process.execPath, resolve("node_modules/.bin/tsc"))).toBe("");
  });

  test("another Worker gives the same plan, from createApp and from load", async () => {
    const worker = await unstable_startWorker({
      config: join(home, "wrangler.toml"),
      dev: {
        server: { hostname: "127.0.0.1", port: 0 },
        inspector: false,
        persist: false,
        watch: false,
        logLevel: "error",
      },
    });
    onTestFinished(() => worker.dispose());
    const post = (path) =>
      worker.fetch(`http://localhost${path}`, { method: "POST", body: JSON.stringify(request) });
    const expected = plan();
    expect(await (await post("/explain/v1/models/credit/recourse")).json()).toEqual(expected);
    expect(await (await post("/advice")).text()).toBe(expected.counterfactuals[0].sentence);
  });

  test("the pool's packages are not installed, and it runs a job after the line that it prints", async () => {
    const command = join(home, "node_modules/.bin/elsewise");
    const { stderr } = spawnSync(NODE, [command, "pool"], { cwd: home, env, encoding: "utf8" });
    const [line] = /npm install .*"@electric-sql\/pglite@\S+ .*"pg-boss@.*"/.exec(stderr);
    run("sh", "-c", `${line} --prefer-offline --no-audit --no-fund --ignore-scripts`);

    const flags = ["--port", "0", "--workers", "1", "--dir", join(home, "pool")];
    const pool = await startPool(
      flags,
      { command, env: { ELSEWISE_ADMIN_TOKEN: "admin", DATABASE_URL: "" } },
      NODE,
    );
    onTestFinished(() => pool.stop());
    const client = createClient({ url: pool.url, token: "admin" });
    await client.push("credit", readFileSync(join(home, "credit.bin")));
    expect((await client.ask("credit", "recourse", request, { respondAsync: true })).answer).toEqual(plan());
  });
});
