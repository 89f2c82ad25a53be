import { compileKernel } from "#kernel-module";
import type { KernelExports } from "./generated/kernel.ts";
import type { BaseExports, Ptr } from "./pointers.ts";

interface Arrays {
  f64: Float64Array;
  i32: Int32Array;
  u8: Uint8Array;
}

const ARRAYS = { f64: Float64Array, i32: Int32Array, u8: Uint8Array };

let compiled: Promise<WebAssembly.Module> | undefined;

/** One instance of the kernels, with a memory of its own. */
export class Kernel<Exports extends BaseExports = KernelExports> {
  readonly call: Exports;

  private constructor(instance: WebAssembly.Instance) {
    this.call = instance.exports as unknown as Exports;
  }

  static async create(): Promise<Kernel> {
    compiled ??= compileKernel();
    return Kernel.of(await compiled);
  }

  static async of<Exports extends BaseExports>(module: WebAssembly.Module): Promise<Kernel<Exports>> {
    return new Kernel(await WebAssembly.instantiate(module));
  }

  /** A new array of zeros in the kernel's memory. */
  allocate<Type extends keyof Arrays>(type: Type, length: number): SharedArray<Type> {
    const ptr = this.call.allocate(length * ARRAYS[type].BYTES_PER_ELEMENT) as Ptr<Type>;
    return this.share(type, ptr, length);
  }

  /** An array that the kernel owns. */
  share<Type extends keyof Arrays>(type: Type, ptr: Ptr<Type>, length: number): SharedArray<Type> {
    return new SharedArray(this.call.memory, type, ptr, length);
  }

  copyDoubles(values: ArrayLike<number>): Ptr<"f64"> {
    const array = this.allocate("f64", values.length);
    array.view.set(values);
    return array.ptr;
  }

  copyIntegers(values: ArrayLike<number>): Ptr<"i32"> {
    const array = this.allocate("i32", values.length);
    array.view.set(values);
    return array.ptr;
  }
}

/** An array that both sides read and write. Growing the memory empties every view of it, so keep none. */
export class SharedArray<Type extends keyof Arrays> {
  readonly ptr: Ptr<Type>;
  readonly #open: () => Arrays[Type];
  #view: Arrays[Type];

  constructor(memory: WebAssembly.Memory, type: Type, ptr: Ptr<Type>, length: number) {
    this.ptr = ptr;
    this.#open = () => new ARRAYS[type](memory.buffer, ptr >>> 0, length) as Arrays[Type];
    this.#view = this.#open();
  }

  get view(): Arrays[Type] {
    if (this.#view.length === 0) this.#view = this.#open();
    return this.#view;
  }

  /** A plain copy. A loop, since `Array.from` takes several times as long. */
  toArray(): number[] {
    const { view } = this;
    const copy: number[] = [];
    for (let i = 0; i < view.length; i++) copy.push(view[i]);
    return copy;
  }
}
