// Holds the rules on imports that docs/architecture.md states. Imports of types count as any others do.
import { findCycles, findPath, readImports } from "./import-graph.ts";

const SOURCE = ["assembly", "src", "functions", "playground"];

/** What a Worker loads, and what must stay out of it. */
const EDGE = ["src/index.ts", "functions/index.ts", "functions/worker.ts", "functions/client/index.ts"];
const OFF_EDGE = /^src\/(cli|terminal|pool|train|fit|nn)\/|^src\/capabilities\/[^/]+\/(cli|fit)[/.]/;

const imports = readImports(SOURCE);
const faults = findCycles(imports).map(
  (cycle) => `Folders import each other:\n${cycle.map(([from, to]) => `  ${from} imports ${to}`).join("\n")}`,
);
for (const entry of EDGE) {
  const path = findPath(imports, entry, (file) => OFF_EDGE.test(file));
  if (path) faults.push(`A Worker would load code that is not for it:\n  ${path.join("\n  imports ")}`);
}
for (const fault of faults) console.error(`${fault}\n`);
if (faults.length > 0) process.exitCode = 1;
