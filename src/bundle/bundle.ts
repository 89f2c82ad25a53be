import type { FlatModel, FlatRegions } from "../kernel/layout.ts";
import { readContainer, type Sections, writeContainer } from "./container.ts";
import { modelPart } from "./model-part.ts";
import type { Part } from "./part.ts";
import { regionsPart } from "./regions-part.ts";
import { type KeptRows, rowsPart } from "./rows-part.ts";
import { checkSchema, type Schema, schemaLayout } from "./schema.ts";

/** Everything that operations read. Only the schema is always there. A capability reaches its own parts by `Part.of`. */
export interface Bundle extends Schema {
  model?: FlatModel;
  regions?: FlatRegions;
  rows?: KeptRows;
}

/** The parts that every capability may read. */
export const commonParts = [modelPart, regionsPart, rowsPart] as const;

/** Over a `base`, its other sections are kept as they are, even those that only a later release knows. */
export async function writeBundle(
  bundle: Bundle,
  parts: readonly Part[],
  base?: Uint8Array | ArrayBuffer,
): Promise<Uint8Array> {
  const sections: Sections = base ? await readContainer(base) : new Map();
  schemaLayout.write(sections, bundle);
  for (const part of parts) {
    const value = part.of(bundle);
    if (value) part.layout.write(sections, value);
  }
  return writeContainer(sections);
}

/** Reads a bundle and checks every index in it, so that the kernels need not. Unknown sections are passed over. */
export async function readBundle(bytes: Uint8Array | ArrayBuffer, parts: readonly Part[]): Promise<Bundle> {
  const sections = await readContainer(bytes);
  let bundle: Bundle = schemaLayout.read(sections);
  checkSchema(bundle);
  for (const part of parts.filter(({ layout }) => layout.isIn(sections))) {
    const value = part.layout.read(sections);
    part.check(value, bundle);
    bundle = part.addTo(bundle, value);
  }
  return bundle;
}
