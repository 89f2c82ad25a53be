// Builds dist/: the kernels, the playground, the package, and the example's bundles for the Worker. Files are replaced in
// place and leftovers removed at the end, so a running `wrangler dev` never finds the folder gone.
import { chmodSync, existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { buildKernels } from "./build-kernels.ts";
import { buildPlayground } from "./build-playground.ts";
import { COMMAND, EXAMPLE, EXAMPLE_BUNDLE, LINEAR_BUNDLE } from "./paths.ts";
import { EMITTED, run } from "./run.ts";

function buildPackage(): string[] {
  const listing = run("tsc --listEmittedFiles");
  chmodSync(COMMAND, 0o755);
  return Array.from(listing.matchAll(EMITTED), ([, path]) => path);
}

function packExample(): string[] {
  mkdirSync(dirname(EXAMPLE_BUNDLE), { recursive: true });
  const table = `--data ${EXAMPLE}/data.csv --features ${EXAMPLE}/features.json --label Risk --sample-rows 200`;
  const packed = `${EXAMPLE_BUNDLE}.packed`;
  run(`node ${COMMAND} pack --model ${EXAMPLE}/model.json ${table} --out ${packed}`);
  const autoencoder = `--data ${EXAMPLE}/data.csv --dimensions 8 --trees 60 --onto ${packed}`;
  run(`node ${COMMAND} fit forest-autoencoder ${autoencoder} --out ${EXAMPLE_BUNDLE}`);
  // Trees serve neither uncertainty nor robust plans, so the same table also gets a logistic regression.
  run(`node ${COMMAND} fit moment-martingale ${table} --out ${packed}`);
  const column = `--data ${EXAMPLE}/data.csv --column Amount --onto ${packed}`;
  run(`node ${COMMAND} fit moment-martingale ${column} --out ${LINEAR_BUNDLE}`);
  return [EXAMPLE_BUNDLE, LINEAR_BUNDLE];
}

function removeAllBut(built: readonly string[]): void {
  const kept = new Set(built.map((path) => resolve(path)));
  for (const entry of readdirSync("dist", { recursive: true, withFileTypes: true })) {
    const path = resolve(entry.parentPath, entry.name);
    if (entry.isFile() && !kept.has(path)) rmSync(path);
  }
}

// `npx elsewise` in a checkout links the package anew each time, and so runs its `prepare` script.
const isRerun =
  process.env.npm_command === "exec" && process.env.npm_lifecycle_event === "prepare" && existsSync(COMMAND);
if (!isRerun) removeAllBut([...buildKernels(), ...buildPlayground(), ...buildPackage(), ...packExample()]);
