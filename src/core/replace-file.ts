import { randomUUID } from "node:crypto";
import { closeSync, openSync, rmSync } from "node:fs";
import { chmod, rename, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

/** A file's content, whole or in pieces. */
export type Content = string | Uint8Array | Iterable<Uint8Array>;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes beside `path` and renames, so that a reader, or a crash, finds the old file or the whole new one. */
export async function replaceFile(path: string, content: Content, mode?: number): Promise<void> {
  const draft = join(dirname(path), `.elsewise-${randomUUID()}.tmp`);
  const discard = discardOnEnding(draft);
  try {
    // It is made at once, so that no signal can come before it is there to remove.
    closeSync(openSync(draft, "wx", mode === undefined ? undefined : mode | 0o200));
    await writeFile(draft, content, { flag: "r+", flush: true });
    // The mode given at creation has been narrowed by the umask.
    if (mode !== undefined) await chmod(draft, mode);
    await rename(draft, path);
  } finally {
    discard();
  }
}

/** Removes a file when the process ends, or when the function that this gives is called. */
function discardOnEnding(path: string): () => void {
  function discard(): void {
    process.off("exit", discard);
    for (const signal of SIGNALS) process.off(signal, onSignal);
    rmSync(path, { force: true });
  }
  function onSignal(signal: NodeJS.Signals): void {
    // A program that listens for the signal itself decides when to end.
    if (process.listenerCount(signal) > 1) return;
    discard();
    process.kill(process.pid, signal);
  }
  process.on("exit", discard);
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return discard;
}
