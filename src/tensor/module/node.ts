import { readFile } from "node:fs/promises";

export async function compileTensorKernel(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(new URL("../../../tensor.wasm", import.meta.url)));
}
