import type { ErrorCode } from "../../core/errors.ts";
import type { Input } from "../queue.ts";

/** From the pool to a job's thread. */
export type Instruction = { type: "run"; input: Input } | { type: "bundle"; bundle: Uint8Array };

/** How an attempt ended. A result is JSON text, or a fit's bundle. */
export type Ending =
  | { type: "done"; result: string | Uint8Array; device: string; warnings: string[] }
  | { type: "refused"; code: ErrorCode; field: string; detail: string }
  | { type: "out-of-memory" }
  | { type: "crashed"; cause: string };

/** From a job's thread to the pool. */
export type Report =
  | { type: "ready" }
  | { type: "progress"; share: number }
  | { type: "needs-bundle" }
  | (Ending & { residentBytes?: number });
