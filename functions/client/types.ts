import type { TransportAnswer, TransportRequest } from "../../src/capabilities/transport/request.ts";
import type { BatchAnswer, BatchRequest } from "../../src/engine/batch.ts";
import type { Operation } from "../../src/engine/operation.ts";
import type { OperationName, operations } from "../../src/library/operations.ts";
import type { Job, JobRequest, ResultPage } from "../protocol/job.ts";
import type { Listing, Pushed, VersionList } from "../protocol/models.ts";

type Declared<Name extends OperationName> = (typeof operations)[Name];
type RequestOf<Name extends OperationName> =
  Declared<Name> extends Operation<infer Request, infer _> ? Request : never;
type AnswerOf<Name extends OperationName> =
  Declared<Name> extends Operation<infer _, infer Answer> ? Answer : never;

/** An answer, with what it takes to make it again. */
export interface Reply<Answer> {
  answer: Answer;
  /** The SHA-256 of the bundle that answered. */
  version: string;
  /** The release of Elsewise that answered. */
  engine: string;
  /** Finds the request in the service's log. */
  requestId: string;
  /** Where the pool computed it, if it went there. */
  device?: string;
}

export interface CallOptions {
  /** Sends the work to the pool, however light it is. */
  respondAsync?: boolean;
  /** Makes it safe to send the same work again: the pool runs it once. */
  idempotencyKey?: string;
  /** Stops the waiting. A job that has been accepted goes on. */
  signal?: AbortSignal;
  /** If the work goes to the pool, hears of its job as soon as it is accepted, and at every poll. */
  onProgress?: (job: Job) => void;
}

export interface ReadOptions extends Pick<CallOptions, "signal"> {
  /** Leaves out a result of over 1 MiB, for `results` to read. */
  brief?: boolean;
}

export type WaitOptions = ReadOptions & Pick<CallOptions, "onProgress">;

export interface AskOptions extends CallOptions {
  /** Pins the model's version. */
  version?: string;
  /** For recourse: the effort with which the pool tries again, if the answer is not proved. */
  escalate?: number;
}

/** What the API token may do, and so what a Worker may do by RPC. Work that goes to the pool is waited for. */
export interface ElsewiseService {
  models(): Promise<Listing[]>;
  ask<Name extends OperationName>(
    model: string,
    operation: Name,
    request: RequestOf<Name>,
    options?: AskOptions,
  ): Promise<Reply<AnswerOf<Name>>>;
  ask<Name extends OperationName>(
    model: string,
    operation: Name,
    request: BatchRequest<RequestOf<Name>>,
    options?: AskOptions,
  ): Promise<Reply<BatchAnswer<AnswerOf<Name>>>>;
  transport(
    request: TransportRequest,
    options?: CallOptions,
  ): Promise<Omit<Reply<TransportAnswer>, "version">>;
  /** Starts a job, and does not wait for it. */
  submit(job: JobRequest, options?: Omit<CallOptions, "respondAsync" | "onProgress">): Promise<Job>;
  job(id: string, options?: ReadOptions): Promise<Job>;
  /**
   * A page of the results of a batch that is done, from that row on.
   *
   * @example
   * for (let from: number | undefined = 0; from !== undefined; ) {
   *   const { results, next } = await client.results(id, from);
   *   save(results);
   *   from = next;
   * }
   */
  results(id: string, from?: number): Promise<ResultPage>;
  cancel(id: string): Promise<Job>;
}

export interface Client extends ElsewiseService {
  /** The job once it has ended, however it ended. An outage or a rate limit is waited out, for up to ten minutes. */
  wait(id: string, options?: WaitOptions): Promise<Job>;
  versions(name: string): Promise<VersionList["versions"]>;
  /** Points a name to a bundle: its bytes, or the hash of an earlier version or of a fit's result. */
  push(name: string, bundle: Uint8Array | ArrayBuffer | string): Promise<Pushed>;
  pull(name: string, version?: string): Promise<Uint8Array>;
  remove(name: string, version?: string): Promise<void>;
}
