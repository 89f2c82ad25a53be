import type { ErrorCode } from "../../core/errors.ts";
import type { Input } from "../queue.ts";
import type { Layout, Piece } from "../results/pieces.ts";

/** From the pool to a job's thread. */
export type Instruction =
  { type: "run"; input: Input } | { type: "bundle"; bundle: Uint8Array } | { type: "stored" };

/** How an attempt ended. A result is JSON text, the layout of the pieces that were sent, or a fit's bundle. */
export type Ending =
  | { type: "done"; result: string | Layout | Uint8Array; device: string; warnings: string[] }
  | { type: "refused"; code: ErrorCode; field: string; detail: string }
  | { type: "out-of-memory" }
  | { type: "crashed"; cause: string };

/** From a job's thread to the pool. */
export type Report =
  | { type: "ready" }
  | { type: "progress"; share: number }
  | { type: "needs-bundle" }
  | { type: "piece"; piece: Piece }
  | (Ending & { residentBytes?: number });
