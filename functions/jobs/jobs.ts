import type { Located } from "../models/catalog.ts";
import type { Job, JobOperation, ResultPage } from "../protocol/job.ts";

/** A job that has been checked as far as the app can check it. */
export interface Submission {
  operation: JobOperation;
  request: unknown;
  bundle?: Located;
  restricted: boolean;
  idempotencyKey?: string;
}

/**
 * The pool, from inside it or from the edge. It holds bundles by their hashes. A job whose result is long comes with
 * `resultBytes` in its place, so that no host has to hold one.
 */
export interface Jobs {
  /** Once this resolves, the job is safely stored. */
  submit(submission: Submission): Promise<Job>;
  get(id: string): Promise<Job>;
  /** The job as JSON, with its result however long that is. */
  stream(id: string): Promise<ReadableStream<Uint8Array>>;
  page(id: string, from: number): Promise<ResultPage>;
  /** A job that has ended stays as it is. */
  cancel(id: string): Promise<Job>;
  locateBundle(version: string): Promise<Located>;
  putBundle(version: string, bundle: Uint8Array): Promise<void>;
}
