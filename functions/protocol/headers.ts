/** The headers that say where an answer came from. */
export const HEADERS = {
  version: "Elsewise-Model-Version",
  engine: "Elsewise-Engine",
  requestId: "Elsewise-Request-Id",
} as const;

export const PROBLEM_TYPE = "application/problem+json";
export const BUNDLE_TYPE = "application/octet-stream";
