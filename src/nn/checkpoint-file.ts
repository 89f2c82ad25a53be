import { mkdir, readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { replaceFile } from "../core/replace-file.ts";
import type { Checkpoint } from "./checkpoint.ts";

/** A checkpoint in a file, which is written at least once in `every` steps. */
export function checkpointFile(path: string, every: number): Checkpoint {
  return {
    every,
    read: () =>
      readFile(path).catch((error: NodeJS.ErrnoException) => {
        if (error.code === "ENOENT") return undefined;
        throw error;
      }),
    async write(bytes) {
      await mkdir(dirname(path), { recursive: true });
      await replaceFile(path, bytes);
    },
  };
}
