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
  throw new ElsewiseError(
    "not-configured",
    "",
    `The pool needs packages that are not installed. Run: npm install ${line}`,
  );
}

function isInstalled(name: string): boolean {
  try {
    return Boolean(require.resolve(name));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND";
  }
}
