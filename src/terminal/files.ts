import { constants, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { access, readFile, realpath, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { getSystemErrorMap } from "node:util";
import { replaceFile } from "../core/replace-file.ts";
import type { Table } from "../table/table.ts";
import type { Bytes } from "../table/text.ts";
import { readAnyTable } from "./tables/index.ts";
import { complain, usageError } from "./terminal.ts";

const STANDARD_INPUT = "-";

/** The files of one run of a command. It remembers what was read, so that no output can replace it. */
export class Files {
  readonly #inputs: { flag: string; path: string; stats: Stats }[] = [];
  /** The flag that names each output, by its real path. */
  readonly #outputs = new Map<string, string>();

  /** The bytes of a file, or for "-" of standard input. `flag` is what a message calls it. */
  async read(flag: string, path: string): Promise<Uint8Array> {
    const piped = path === STANDARD_INPUT;
    const rival = piped && this.#inputs.find((input) => input.path === STANDARD_INPUT);
    if (rival) {
      throw usageError(
        flag,
        `Both ${rival.flag} and ${flag} read standard input. Give a file for one of them.`,
      );
    }
    return explainingFailure(flag, `Cannot read ${flag} "${path}"`, async () => {
      this.#inputs.push({ flag, path, stats: piped ? fstatSync(process.stdin.fd) : await stat(path) });
      return piped ? buffer(process.stdin) : readFile(path);
    });
  }

  /** Like `read`, but a file on disk is left there, open until the command ends, and fetched a piece at a time. */
  async open(flag: string, path: string): Promise<Bytes> {
    const stats = path === STANDARD_INPUT ? undefined : await stat(path).catch(() => undefined);
    if (!stats?.isFile()) return this.read(flag, path);
    this.#inputs.push({ flag, path, stats });
    const descriptor = await explainingFailure(flag, `Cannot read ${flag} "${path}"`, async () =>
      openSync(path, "r"),
    );
    return {
      length: stats.size,
      subarray(start, end) {
        const piece = new Uint8Array(Math.max(0, Math.min(end, stats.size) - start));
        return piece.subarray(0, readSync(descriptor, piece, 0, piece.length, start));
      },
    };
  }

  /** The table in a file of any format. What was doubtful in it goes to standard error. */
  async table(flag: string, path: string): Promise<Table> {
    const table = await readAnyTable(await this.open(flag, path));
    for (const warning of table.warnings) complain("warning", warning);
    return table;
  }

  /**
   * Checks that `path` can be written, and gives the function that does it. Call this after the last `read` and
   * before the work, so that a wrong path costs no time.
   */
  async output(path: string, flag = "--out"): Promise<(content: string | Uint8Array) => Promise<void>> {
    const failure = `Cannot write ${flag} "${path}"`;
    const refusal = (reason: string): Error => usageError(flag, `${failure}: ${reason}`);
    if (path === "" || path === STANDARD_INPUT) throw refusal("it must be the name of a file.");
    const existing = await stat(path).catch(() => undefined);
    if (existing?.isDirectory()) throw refusal("it is a folder. Name a file in it.");
    // A device or a pipe is written to, never replaced.
    if (existing && !existing.isFile()) {
      return (content) => explainingFailure(flag, failure, () => writeFile(path, content));
    }

    const input = this.#inputs.find(({ stats }) => stats.dev === existing?.dev && stats.ino === existing.ino);
    if (input) throw refusal(`it is the file given as ${input.flag}. Choose another name.`);
    const target = existing ? await realpath(path) : path;
    await explainingFailure(flag, failure, () => access(dirname(target), constants.W_OK));
    const place = join(await realpath(dirname(target)), basename(target));
    if (this.#outputs.has(place))
      throw refusal(`it is the file given as ${this.#outputs.get(place)}. Choose another name.`);
    this.#outputs.set(place, flag);
    return (content) => explainingFailure(flag, failure, () => replaceFile(target, content, existing?.mode));
  }
}

async function explainingFailure<Result>(
  flag: string,
  failure: string,
  action: () => Promise<Result>,
): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    const [code, reason] = getSystemErrorMap().get(errno) ?? ["", message];
    throw usageError(flag, `${failure}: ${code === "EISDIR" ? "it is a folder" : reason}.`);
  }
}
