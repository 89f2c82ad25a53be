// Sorts a few integers from a wide range, and drops repeats, without comparing them or scanning the range.
//
// Each integer has a bit, and each word of those has a bit that says whether any is set.
import { Vec, vec } from "./memory";

@unmanaged
export class SortedSet {
  private readonly words: Vec<u64>;
  private readonly usedWords: Vec<u64>;

  /** For the integers from 0 up to `capacity`. */
  constructor(capacity: i32) {
    this.words = vec<u64>((capacity >> 6) + 1);
    this.usedWords = vec<u64>((capacity >> 12) + 1);
  }

  @inline
  add(member: i32): void {
    setBit(this.words, member);
    setBit(this.usedWords, member >> 6);
  }

  /** Moves the members, all of which are under `end`, into a list in rising order. Gives their number. */
  @inline
  drainInto(list: Vec<i32>, end: i32): i32 {
    const words = this.words;
    let count = 0;
    for (let group = 0; group <= end >> 12; group++) {
      let used = this.usedWords[group];
      this.usedWords[group] = 0;
      // One loop for both levels, since the end of an inner one would be mispredicted.
      while (used !== 0) {
        const word = (group << 6) + i32(ctz(used));
        const bits = words[word];
        const rest = bits & (bits - 1);
        list[count++] = (word << 6) + i32(ctz(bits));
        words[word] = rest;
        used &= used - u64(rest === 0);
      }
    }
    return count;
  }
}

/** A shift counts modulo 64. */
function setBit(words: Vec<u64>, index: i32): void {
  words[index >> 6] |= u64(1) << index;
}
