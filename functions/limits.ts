import type { Work } from "../src/engine/operation.ts";

const MIB = 2 ** 20;

export interface BodyLimits {
  bytes: number;
  /** The most rows in a batch. */
  rows: number;
}

/** What a host takes in. */
export interface Limits {
  request: BodyLimits;
  job: BodyLimits;
  bundleBytes: number;
  /** The most that loaded bundles hold between requests. */
  cacheBytes: number;
}

/** Of an isolate's 128 MB, the cache may hold 48 MiB, and the one request that is running `MOST_WORK.bytes`. */
export const EDGE_LIMITS: Limits = {
  request: { bytes: MIB, rows: 1000 },
  job: { bytes: 8 * MIB, rows: 100_000 },
  bundleBytes: 20 * MIB,
  cacheBytes: 48 * MIB,
};

export const POOL_LIMITS: Limits = {
  request: EDGE_LIMITS.request,
  job: { bytes: 64 * MIB, rows: 1_000_000 },
  bundleBytes: 64 * MIB,
  cacheBytes: 256 * MIB,
};

/** More than this is a job's work, not a request's. The steps are a few seconds of a Worker's 30. */
export const MOST_WORK: Work = { steps: 2e9, bytes: 64e6 };

/** The deepest nesting of lists and objects in a body. No request needs half of it. */
export const MAX_DEPTH = 16;

/** How long a host goes on believing what a name points to. */
export const FRESH_MS = 10_000;
