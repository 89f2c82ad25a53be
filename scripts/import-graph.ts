import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

/** The files that each file imports. */
export type Imports = ReadonlyMap<string, readonly string[]>;
export type Import = [from: string, to: string];

const RELATIVE_IMPORT = /(?:from |import\(?\s*)"(\.[^"]*)"/g;

export function readImports(folders: readonly string[]): Imports {
  const files = folders
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) =>
        posix.join(folder, file.replaceAll("\\", "/")),
      ),
    )
    .filter((file) => /\.tsx?$/.test(file));
  const known = new Set(files);
  return new Map(
    files.map((file) => {
      const named = readFileSync(file, "utf8").matchAll(RELATIVE_IMPORT);
      const paths = Array.from(named, ([, path]) => posix.join(posix.dirname(file), path));
      // AssemblyScript leaves the extension out.
      return [file, paths.flatMap((path) => [path, `${path}.ts`]).filter((path) => known.has(path))];
    }),
  );
}

/** The shortest way from `start`, by one step or more, to a node that is wanted. */
export function findPath(
  graph: Imports,
  start: string,
  isWanted: (node: string) => boolean,
): string[] | undefined {
  const paths = new Map([[start, [start]]]);
  for (const [node, path] of paths) {
    for (const next of graph.get(node) ?? []) {
      if (isWanted(next)) return [...path, next];
      if (!paths.has(next)) paths.set(next, [...path, next]);
    }
  }
  return undefined;
}

/**
 * Cycles among the entries of one folder that pass through a subfolder, each as the imports that make it. An import
 * joins the two entries at which its files' paths part, so folders are held to this at every depth.
 */
export function findCycles(imports: Imports): Import[][] {
  const graph = new Map<string, string[]>();
  const causes = new Map<string, Import>();
  for (const [from, targets] of imports) {
    for (const to of targets) {
      const [source, target] = partingEntries(from, to);
      graph.set(source, [...(graph.get(source) ?? []), target]);
      causes.set(`${source} ${target}`, [from, to]);
    }
  }
  const cycles = new Map<string, Import[]>();
  for (const folder of graph.keys()) {
    const path = imports.has(folder) ? undefined : findPath(graph, folder, (entry) => entry === folder);
    if (!path) continue;
    const steps = path
      .slice(1)
      .map((entry, i): Import => causes.get(`${path[i]} ${entry}`) ?? [path[i], entry]);
    cycles.set(path.slice(1).sort().join(" "), steps);
  }
  return [...cycles.values()];
}

function partingEntries(from: string, to: string): [string, string] {
  // The folders of src/ count as peers of functions/, which lies above some of them and below others.
  const [a, b] = [from, to].map((file) => file.split(/(?<!^src)\//));
  const depth = a.findIndex((name, i) => name !== b[i]) + 1;
  return [a.slice(0, depth).join("/"), b.slice(0, depth).join("/")];
}
