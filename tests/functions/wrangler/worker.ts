import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startWorker } from "../../../scripts/local.ts";

/** `wrangler dev` on a free port, with state of its own, and unknown to any other that is running. */
export async function localWorker(vars = {}, configs = []) {
  const state = mkdtempSync(join(tmpdir(), "elsewise-worker-"));
  const args = [
    ...configs.flatMap((config) => ["-c", config]),
    ...Object.entries(vars).flatMap(([name, value]) => ["--var", `${name}:${value}`]),
    ...["--port", "0", "--inspector-port", "0", "--persist-to", state],
  ];
  const { url, stop } = await startWorker(args, { env: { WRANGLER_REGISTRY_PATH: state }, onLine: () => {} });
  return { url, stop: () => stop().then(() => rmSync(state, { recursive: true, force: true })) };
}
