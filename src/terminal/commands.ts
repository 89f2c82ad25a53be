import type { Command } from "commander";
import type { Description } from "../engine/describe.ts";
import type { Engine } from "../engine/engine.ts";

/** Opens a bundle with every capability, of which one capability's commands know only their own. */
export type OpenEngine = (bundle: Uint8Array) => Promise<Engine>;

/** What one capability brings to the command line. */
export interface Commands {
  add?(program: Command, open: OpenEngine): void;
  /** Its lines in the description of a bundle, each a heading and a text. */
  facts?(description: Description): string[][];
}
