import type { Kernel, SharedArray } from "./kernel.ts";
import type { Ptr } from "./pointers.ts";

/** Memory in a kernel that each request uses afresh. It grows to what the largest one needs. */
export class Arena {
  readonly kernel: Kernel;
  readonly ptr: Ptr<"Arena">;

  constructor(kernel: Kernel) {
    this.kernel = kernel;
    this.ptr = kernel.call.createArena();
  }

  /** Takes back every array, and every object that the kernel made here. */
  reset(): void {
    this.kernel.call.resetArena(this.ptr);
  }

  doubles(length: number): SharedArray<"f64"> {
    const ptr = this.kernel.call.takeFromArena(this.ptr, length * Float64Array.BYTES_PER_ELEMENT);
    return this.kernel.share("f64", ptr as Ptr<"f64">, length);
  }

  integers(length: number): SharedArray<"i32"> {
    const ptr = this.kernel.call.takeFromArena(this.ptr, length * Int32Array.BYTES_PER_ELEMENT);
    return this.kernel.share("i32", ptr as Ptr<"i32">, length);
  }

  copyDoubles(values: ArrayLike<number>): Ptr<"f64"> {
    const array = this.doubles(values.length);
    array.view.set(values);
    return array.ptr;
  }
}
