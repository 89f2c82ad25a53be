// Reads a WebAssembly module's source with AssemblyScript's own parser.
import { readFileSync } from "node:fs";
import { Parser, type Source } from "assemblyscript";

/** The entry and every file that it imports, by path from the repository's root without `.ts`. */
export function parseModule(entry: string): Map<string, Source> {
  const parser = new Parser();
  for (let path: string | null = entry; path !== null; path = parser.nextFile())
    parser.parseFile(readFileSync(`${path}.ts`, "utf8"), `${path}.ts`, path === entry);
  return new Map(parser.sources.map((source) => [source.internalPath, source]));
}
