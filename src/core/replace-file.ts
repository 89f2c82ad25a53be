import { randomUUID } from "node:crypto";
import { chmod, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

/** Writes beside `path` and renames, so that a reader, or a crash, finds the old file or the whole new one. */
export async function replaceFile(path: string, content: string | Uint8Array, mode?: number): Promise<void> {
  const draft = join(dirname(path), `.elsewise-${randomUUID()}.tmp`);
  try {
    await writeFile(draft, content, { flag: "wx", flush: true, mode });
    // The mode given at creation has been narrowed by the umask.
    if (mode !== undefined) await chmod(draft, mode);
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
