import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

let compiled: Promise<WebAssembly.Module> | undefined;

/** The module that only fitting needs. The package's import map finds it from the source and from the build alike. */
export function trainingModule(): Promise<WebAssembly.Module> {
  compiled ??= readFile(createRequire(import.meta.url).resolve("#train.wasm")).then(WebAssembly.compile);
  return compiled;
}
