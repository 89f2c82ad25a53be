import { createRequire } from "node:module";
import { ElsewiseError } from "../core/errors.ts";
import type { PoolSettings } from "./settings.ts";

const require = createRequire(import.meta.url);

/** The pool's packages are optional peers, so that a Worker's author never installs them. Call this before importing any. */
export function checkPeers({ database, device }: PoolSettings): void {
  const { peerDependencies }: { peerDependencies: Record<string, string> } = require("elsewise/package.json");
  const unneeded = [!("dir" in database) && "@electric-sql/pglite", device !== "gpu" && "webgpu"];
  const missing = Object.entries(peerDependencies).filter(
    ([name]) => !unneeded.includes(name) && !isInstalled(name),
  );
  if (missing.length === 0) return;
  const line = missing.map(([name, range]) => `"${name}@${range}"`).join(" ");
  const [major, minor] = process.versions.node.split(".").map(Number);
  const isOlder = (major - 22 || minor - 12) < 0 && missing.some(([name]) => name === "pg-boss");
  const advice = isOlder
    ? "pg-boss declares Node 22.12, but the pool is tested on Node 20 too. Run: npm install --no-engine-strict"
    : "Run: npm install";
  throw new ElsewiseError(
    "not-configured",
    "",
    `The pool needs packages that are not installed. ${advice} ${line}`,
  );
}

function isInstalled(name: string): boolean {
  try {
    return Boolean(require.resolve(name));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND";
  }
}
