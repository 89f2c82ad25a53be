import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ElsewiseError } from "../core/errors.ts";

/** Two processes on one embedded database would ruin it. Claims the folder, and gives the function that frees it. */
export function lockFolder(dir: string): () => void {
  const path = join(dir, "pool.pid");
  try {
    mkdirSync(dir, { recursive: true, mode: 0o700 });
    if (!claim(path)) {
      const holder = Number(readFileSync(path, "utf8"));
      if (!isAnotherProcess(holder)) rmSync(path, { force: true });
      if (!claim(path))
        throw new Error(
          `process ${holder} is using it. Pools share a queue through DATABASE_URL. If that process is no pool, delete ${path}`,
        );
    }
  } catch (error) {
    throw new ElsewiseError(
      "invalid-request",
      "--dir",
      `Cannot use the folder "${dir}": ${(error as Error).message}.`,
    );
  }
  return () => rmSync(path, { force: true });
}

function claim(path: string): boolean {
  try {
    writeFileSync(path, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/** A restarted container gives its process the number that the last one had. */
function isAnotherProcess(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
