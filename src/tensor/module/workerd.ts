import kernel from "../../../tensor.wasm";

/** A Worker may not compile bytes. Wrangler compiles this import when it builds the Worker. */
export async function compileTensorKernel(): Promise<WebAssembly.Module> {
  return kernel;
}
