import { commonParts } from "../bundle/bundle.ts";
import type { Part } from "../bundle/part.ts";
import type { PackStep } from "../pack/assemble.ts";
import type { Operation } from "./operation.ts";

/** What one folder of `src/capabilities` brings to the library, and so to the routes, the jobs and the client. */
export interface Capability {
  /** What it keeps in a bundle. */
  parts?: readonly Part[];
  /** What can be asked of a bundle, by name. */
  operations?: Record<string, Operation>;
  /** Adds what it learns from the table whenever a model is packed or fitted. */
  packStep?: PackStep;
}

/** Every part that a bundle may hold, in the order in which they are written. */
export function partsOf(capabilities: readonly Capability[]): Part[] {
  return [...commonParts, ...capabilities.flatMap(({ parts = [] }) => parts)];
}

export function operationsOf(capabilities: readonly Capability[]): [name: string, Operation][] {
  return capabilities.flatMap(({ operations = {} }) => Object.entries(operations));
}
