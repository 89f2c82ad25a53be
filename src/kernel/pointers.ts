/** An address in one kernel's memory, and what lies there: numbers of a type, or an object of a class. */
export type Ptr<Of extends string> = number & { readonly of: Of };

/** What every module exports. The build generates the rest of each one's types into `generated/`. */
export interface BaseExports {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
}
