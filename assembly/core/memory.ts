// Raw memory. A kernel instance belongs to one bundle and is dropped whole, so nothing is ever freed, and
// everything that a request needs is allocated before the first one.

const PAGE_BITS = 16;
/** Room for the allocator's header and for the small objects that follow an array. */
const HEADROOM: usize = 4096;

/** Zeroed bytes, aligned for SIMD. */
export function allocate(bytes: usize): usize {
  // Left to itself the runtime would double the memory, which a Worker's 128 MB cannot afford.
  const pages = i32((heap.alloc(0) + bytes + HEADROOM) >> PAGE_BITS) + 1;
  if (pages > memory.size()) memory.grow(pages - memory.size());
  return heap.alloc(bytes);
}

/** A pointer to numbers, indexed without bounds checks: loading a bundle has checked every index. */
@unmanaged
export class Vec<T> {
  @inline
  get ptr(): usize {
    return changetype<usize>(this);
  }

  @inline
  @operator("[]")
  get(index: i32): T {
    return load<T>(this.ptr + usize(index) * sizeof<T>());
  }

  @inline
  @operator("[]=")
  set(index: i32, value: T): void {
    store<T>(this.ptr + usize(index) * sizeof<T>(), value);
  }

  /** The same numbers from `index` on. */
  @inline
  from(index: i32): Vec<T> {
    return changetype<Vec<T>>(this.ptr + usize(index) * sizeof<T>());
  }

  @inline
  copy(source: Vec<T>, length: i32): void {
    memory.copy(this.ptr, source.ptr, usize(length) * sizeof<T>());
  }

  @inline
  clear(length: i32): void {
    memory.fill(this.ptr, 0, usize(length) * sizeof<T>());
  }
}

/** The bytes from one record to the next. Rounding up keeps every record's doubles aligned. */
export function strideOf<T>(): usize {
  return (offsetof<T>() + 7) & ~7;
}

/** A pointer to records of an unmanaged class, laid end to end. */
@unmanaged
export class Records<T> {
  @inline
  @operator("[]")
  get(index: i32): T {
    return changetype<T>(changetype<usize>(this) + usize(index) * strideOf<T>());
  }

  /** The same records from `index` on. */
  @inline
  from(index: i32): Records<T> {
    return changetype<Records<T>>(this[index]);
  }

  @inline
  copy(source: Records<T>, length: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), usize(length) * strideOf<T>());
  }

  @inline
  clear(length: i32): void {
    memory.fill(changetype<usize>(this), 0, usize(length) * strideOf<T>());
  }
}

export function vec<T>(length: i32): Vec<T> {
  return changetype<Vec<T>>(allocate(usize(length) * sizeof<T>()));
}

export function records<T>(length: i32): Records<T> {
  return changetype<Records<T>>(allocate(usize(length) * strideOf<T>()));
}
