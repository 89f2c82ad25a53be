import { constants, createReadStream, fstatSync, openSync, type Stats } from "node:fs";
import { access, readFile, realpath, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { ElsewiseError } from "../core/errors.ts";
import { type Content, replaceFile } from "../core/replace-file.ts";
import { MAX_MODEL_BYTES } from "../model/formats/refusals.ts";
import type { ReadOptions, Table } from "../table/table.ts";
import type { Bytes } from "../table/text.ts";
import { explainFailure } from "./failure.ts";
import { readPiece, spool } from "./scratch.ts";
import { readAnyTable } from "./tables/index.ts";
import { complain, usageError } from "./terminal.ts";

const STANDARD_INPUT = "-";

/** For the files that are read whole. Node reads no more than the first at once, and parses little more than the last. */
const ANY_FILE = { most: 2_000_000_000, advice: "Check that it is the right file." };
const LIMITS: Record<string, typeof ANY_FILE> = {
  "--model": {
    most: MAX_MODEL_BYTES,
    advice: "Train a smaller one, or save it in its library's binary format.",
  },
  "--features": { ...ANY_FILE, most: 400_000_000 },
  "--request": { most: 400_000_000, advice: "Give its rows as a table, with --rows." },
};

/** Writes a file whole, or leaves it as it was. It has the `folder` in which the file is made, if it is one on disk. */
export type Write = ((content: Content) => Promise<void>) & { folder?: string };

/** The files of one run of a command. It remembers what was read, so that no output can replace it. */
export class Files {
  readonly #inputs: { flag: string; path: string; stats: Stats }[] = [];
  /** The flag that names each output, by its real path. */
  readonly #outputs = new Map<string, string>();

  /** The bytes of a file, or for "-" of standard input. `flag` is what a message calls it. */
  async read(flag: string, path: string): Promise<Uint8Array> {
    const check = (length: number): void => {
      const { most, advice } = LIMITS[flag] ?? ANY_FILE;
      if (length <= most) return;
      const found = `"${path}" is over the limit of ${most.toLocaleString("en")} bytes for ${flag}.`;
      throw new ElsewiseError("limit-exceeded", flag, `${found} ${advice}`);
    };
    return explainingFailure(flag, `Cannot read ${flag} "${path}"`, async () => {
      const stats = await this.#note(flag, path);
      if (stats.isFile()) check(stats.size);
      if (stats.isFile() && path !== STANDARD_INPUT) return readFile(path);
      const pieces: Uint8Array[] = [];
      let length = 0;
      for await (const piece of streamOf(path)) {
        length += piece.length;
        check(length);
        pieces.push(piece);
      }
      return Buffer.concat(pieces);
    });
  }

  /** Like `read`, but the bytes are left on disk, open until the command ends, and fetched a piece at a time. */
  async open(flag: string, path: string): Promise<Bytes> {
    return explainingFailure(flag, `Cannot read ${flag} "${path}"`, async () => {
      const stats = await this.#note(flag, path);
      if (!stats.isFile() || path === STANDARD_INPUT) return spool(streamOf(path));
      const descriptor = openSync(path, "r");
      return {
        length: stats.size,
        subarray: (start, end) => readPiece(descriptor, start, Math.min(end, stats.size)),
      };
    });
  }

  async #note(flag: string, path: string): Promise<Stats> {
    const piped = path === STANDARD_INPUT;
    const rival = piped && this.#inputs.find((input) => input.path === STANDARD_INPUT);
    if (rival)
      throw usageError(
        flag,
        `Both ${rival.flag} and ${flag} read standard input. Give a file for one of them.`,
      );
    const stats = piped ? fstatSync(process.stdin.fd) : await stat(path);
    this.#inputs.push({ flag, path, stats });
    return stats;
  }

  /** The table in a file of any format. What was doubtful in it goes to standard error. */
  async table(flag: string, path: string, options?: ReadOptions): Promise<Table> {
    const table = await readAnyTable(await this.open(flag, path), options);
    for (const warning of table.warnings) complain("warning", warning);
    return table;
  }

  /**
   * Checks that `path` can be written, and gives the function that does it. Call this after the last `read` and
   * before the work, so that a wrong path costs no time.
   */
  async output(path: string, flag = "--out"): Promise<Write> {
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
    const write: Write = (content) =>
      explainingFailure(flag, failure, () => replaceFile(target, content, existing?.mode));
    return Object.assign(write, { folder: dirname(place) });
  }
}

function streamOf(path: string): AsyncIterable<Uint8Array> {
  return path === STANDARD_INPUT ? process.stdin : createReadStream(path);
}

async function explainingFailure<Result>(
  flag: string,
  failure: string,
  action: () => Promise<Result>,
): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    throw explainFailure(flag, failure, error);
  }
}
