// Compiles each WebAssembly module, and generates the types of its exports.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { parseModule } from "./kernel-source.ts";
import { declareExports } from "./kernel-types.ts";
import { run } from "./run.ts";

const MODULES = [
  { name: "kernel", entry: "assembly/index", type: "KernelExports" },
  { name: "train", entry: "assembly/train/index", type: "TrainExports" },
  { name: "tensor", entry: "assembly/tensor/index", type: "TensorExports" },
];

const TYPES = "src/kernel/generated";
/** Optimising takes most of a build's time, so a module is kept under the hash of all that went into it. */
const CACHE = "node_modules/.cache/elsewise";
const SETTINGS = ["asconfig.json", "node_modules/assemblyscript/package.json"];

export function buildKernels(): string[] {
  for (const folder of ["dist", TYPES, CACHE]) mkdirSync(folder, { recursive: true });
  return MODULES.map(({ name, entry, type }) => {
    const sources = parseModule(entry);
    const hash = createHash("sha256");
    for (const path of SETTINGS) hash.update(readFileSync(path));
    for (const { text } of sources.values()) hash.update(text);
    const cached = `${CACHE}/${name}-${hash.digest("hex")}.wasm`;
    if (!existsSync(cached)) run(`asc ${entry}.ts --outFile ${cached}`);
    copyFileSync(cached, `dist/${name}.wasm`);
    writeFileSync(`${TYPES}/${name}.ts`, declareExports(type, entry, sources, TYPES));
    return `dist/${name}.wasm`;
  });
}
