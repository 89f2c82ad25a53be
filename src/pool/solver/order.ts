import type { OperationName } from "../../library/operations.ts";
import type { FitOptions } from "../../train/fit.ts";

/** `auto` takes a hardware adapter, or else the CPU. `gpu` takes any adapter, a software one too. */
export type DeviceChoice = "auto" | "cpu" | "gpu";

/** What a job asks for. An operation's `bundle` is fetched only when its `version` is not the last one's. */
export type Order =
  | {
      kind: "operation";
      operation: OperationName;
      version: string;
      bundle: () => Promise<Uint8Array>;
      request: unknown;
    }
  | { kind: "transport"; request: unknown }
  | { kind: "fit"; options: FitOptions };

export interface Solution {
  /** A fit's is its bundle's bytes. */
  result: unknown;
  /** Where the bulk of the work ran: "cpu", or "gpu: " and the adapter's name. */
  device: string;
  warnings: string[];
}

/** Turns orders into solutions, one at a time. */
export interface Solver {
  solve(order: Order, onProgress: (share: number) => void): Promise<Solution>;
  close(): Promise<void>;
}
