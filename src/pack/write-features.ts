import type { Bundle } from "../bundle/bundle.ts";
import type { Feature } from "../table/feature.ts";
import type { FeaturesFile } from "./features-file.ts";

type Described = Pick<Bundle, "features" | "classes" | "constraints">;

/**
 * A features.json that spells out all that was inferred, and so packs to the same bundle. The second argument is the
 * file that the bundle was packed with. Each feature and rule has a line to itself, for editing.
 */
export function writeFeaturesFile(
  { features, classes, constraints }: Described,
  { features: declared, links, feeding }: FeaturesFile,
): string {
  const codes = new Map(declared.map((feature) => [feature.name, feature.codes]));
  const written = (feature: Feature): object =>
    feature.type === "category"
      ? { ...feature, missing: undefined, codes: codes.get(feature.name) }
      : feature;
  const fields = [
    ...Object.entries(feeding).map(([name, value]) =>
      value === undefined ? undefined : `${inline(name)}: ${inline(value)}`,
    ),
    block(
      "features",
      "[]",
      features.map((feature) => inline(written(feature))),
    ),
    classes && `"classes": ${inline(classes)}`,
    block(
      "constraints",
      "{}",
      Object.entries(constraints).map(([name, rule]) => `${inline(name)}: ${inline(rule)}`),
    ),
    links && block("links", "[]", links.map(inline)),
  ];
  return `{\n  ${fields.filter((field) => field !== undefined).join(",\n  ")}\n}\n`;
}

function block(name: string, [open, close]: string, lines: readonly string[]): string {
  const content = lines.length > 0 ? `\n    ${lines.join(",\n    ")}\n  ` : "";
  return `"${name}": ${open}${content}${close}`;
}

/** JSON on one line, spaced as a person writes it. A line break in text is escaped, so each one here is layout. */
function inline(value: unknown): string {
  return JSON.stringify(value, null, 1)
    .replace(/\[\n */g, "[")
    .replace(/\n *\]/g, "]")
    .replace(/\n */g, " ");
}
