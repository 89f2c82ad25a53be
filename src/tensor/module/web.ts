export async function compileTensorKernel(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("../../../tensor.wasm", import.meta.url));
  return WebAssembly.compile(await response.arrayBuffer());
}
