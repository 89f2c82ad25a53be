/** The headers that say where an answer came from. */
export const HEADERS = {
  version: "Elsewise-Model-Version",
  engine: "Elsewise-Engine",
  requestId: "Elsewise-Request-Id",
} as const;

/** What a caller may say in `Prefer` (RFC 7240). */
export const PREFER = { async: "respond-async", brief: "return=minimal" } as const;

export const PROBLEM_TYPE = "application/problem+json";
export const BUNDLE_TYPE = "application/octet-stream";
