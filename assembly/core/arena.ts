// Scratch memory for work whose size comes with the request. It is handed out in order and taken back all at
// once, so an instance holds as much as its largest request needed, however many it serves.
import { allocate, Records, strideOf, Vec } from "./memory";

const ALIGNMENT: usize = 16;
/** What `allocate` leaves between two blocks when nothing else was allocated in between. */
const SEAM: usize = 32;

@unmanaged
export class Arena {
  private start: usize = 0;
  private next: usize = 0;
  private end: usize = 0;

  /** Takes back everything that was handed out. */
  reset(): void {
    this.next = this.start;
  }

  /** Zeroed bytes, aligned and padded for SIMD. */
  take(bytes: usize): usize {
    const size = (bytes + ALIGNMENT - 1) & ~(ALIGNMENT - 1);
    if (size > this.end - this.next) this.grow(size);
    const ptr = this.next;
    this.next += size;
    memory.fill(ptr, 0, size);
    return ptr;
  }

  vec<T>(length: i32): Vec<T> {
    return changetype<Vec<T>>(this.take(usize(length) * sizeof<T>()));
  }

  records<T>(length: i32): Records<T> {
    return changetype<Records<T>>(this.take(usize(length) * strideOf<T>()));
  }

  /** An object of an unmanaged class, with every field zero. No constructor runs. */
  object<T>(): T {
    return changetype<T>(this.take(offsetof<T>()));
  }

  /** Grows in place at the top of the heap. Elsewhere it moves there, and what it handed out stays valid. */
  private grow(size: usize): void {
    const top = allocate(0);
    if (top !== this.end + SEAM) this.start = this.next = top;
    const lacking = max(this.next + size, top) - top;
    this.end = allocate(lacking) + lacking;
  }
}
