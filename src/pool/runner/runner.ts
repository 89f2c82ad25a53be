import { type ChildProcess, fork } from "node:child_process";
import type { Input } from "../queue.ts";
import type { Piece } from "../results/pieces.ts";
import type { PoolSettings } from "../settings.ts";
import type { Ending, Instruction, Report } from "./messages.ts";

export interface Attempt {
  input: Input;
  readBundle(): Promise<Uint8Array>;
  /** The job waits for each piece of a long result to be stored. */
  storePiece(piece: Piece): Promise<void>;
  onProgress(share: number): void;
  /** Ends the attempt at once, and rejects with its reason. */
  signal: AbortSignal;
}

/** Runs one job at a time, in a thread in a process that it replaces whenever a job has spoilt it. */
export class Runner {
  readonly #settings: PoolSettings;
  #child?: ChildProcess;

  constructor(settings: PoolSettings) {
    this.#settings = settings;
  }

  /** Starts the process unless it is there, and says why if it cannot work. */
  async start(): Promise<Ending | undefined> {
    if (this.#child?.connected) return undefined;
    const { device, memoryLimit } = this.#settings;
    // It needs no secret.
    const env = Object.entries(process.env).filter(
      ([name]) => !/^(ELSEWISE_.*TOKEN|DATABASE_URL)$/.test(name),
    );
    const child = fork(new URL("./keeper.js", import.meta.url), [device, String(memoryLimit)], {
      serialization: "advanced",
      env: Object.fromEntries(env),
      execArgv: [],
    });
    this.#child = child;
    // A failure to start or to send also shows as the end of the process, and is dealt with there.
    child.on("error", () => child.kill("SIGKILL"));
    return this.#listen(child);
  }

  async run(attempt: Attempt): Promise<Ending | undefined> {
    const failure = await this.start();
    attempt.signal.throwIfAborted();
    const child = this.#child;
    if (failure || !child) return failure;
    child.send({ type: "run", input: attempt.input } satisfies Instruction);
    return this.#listen(child, attempt);
  }

  stop(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }

  /** Attends to the process until it is ready, or has ended an attempt. */
  #listen(child: ChildProcess, attempt?: Attempt): Promise<Ending | undefined> {
    const { promise, resolve, reject } = withResolvers<Ending | undefined>();
    const abandon = (reason: unknown): void => {
      // A read or a write may fail after its attempt has ended, and the process may by then be another's.
      if (this.#child === child) this.stop();
      reject(reason);
    };
    const onAbort = (): void => abandon(attempt?.signal.reason);
    const onClose = (code: number | null, signal: string | null): void =>
      resolve({ type: "crashed", cause: `The job's process ended with ${signal ?? `status ${code}`}.` });
    const onReport = (report: Report): void => {
      if (report.type === "ready") resolve(undefined);
      else if (report.type === "progress") attempt?.onProgress(report.share);
      else if (report.type === "needs-bundle")
        attempt
          ?.readBundle()
          .then((bundle) => child.send({ type: "bundle", bundle } satisfies Instruction), abandon);
      else if (report.type === "piece")
        attempt
          ?.storePiece(report.piece)
          .then(() => child.send({ type: "stored" } satisfies Instruction), abandon);
      else {
        if (!attempt || !this.#leavesItFit(report)) this.stop();
        resolve(report);
      }
    };
    child.on("message", onReport).on("close", onClose);
    attempt?.signal.addEventListener("abort", onAbort);
    return promise.finally(() => {
      child.off("message", onReport).off("close", onClose);
      attempt?.signal.removeEventListener("abort", onAbort);
    });
  }

  /** Memory is seldom given back, and the next job should not be charged for it. */
  #leavesItFit({ type, residentBytes = 0 }: Ending & { residentBytes?: number }): boolean {
    return (
      (type === "done" || type === "refused") && residentBytes < (this.#settings.memoryLimit * 2 ** 20) / 2
    );
  }
}

/** Node 20 lacks `Promise.withResolvers`. */
function withResolvers<Value>(): {
  promise: Promise<Value>;
  resolve(value: Value): void;
  reject(reason: unknown): void;
} {
  let [resolve, reject]: [(value: Value) => void, (reason: unknown) => void] = [() => {}, () => {}];
  const promise = new Promise<Value>((...settlers) => {
    [resolve, reject] = settlers;
  });
  return { promise, resolve, reject };
}
