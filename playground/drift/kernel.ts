// Stands in for `#kernel-module` in the thread, which may fetch nothing, and so has the kernel's bytes built in.
declare const KERNEL_BASE64: string;

export function compileKernel(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(Uint8Array.from(atob(KERNEL_BASE64), (char) => char.charCodeAt(0)));
}
