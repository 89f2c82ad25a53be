// Lists that grow a block at a time, and shrink each block once it is full: they never copy what they hold.

const BLOCK_BITS = 11;
const BLOCK_SIZE = 1 << BLOCK_BITS;
const MOST_DECIMALS = 9;

/** Offers to keep a full block outside memory. If it does, it gives the function that fetches a copy. */
export type Shelf = (bytes: Uint8Array) => (() => Uint8Array) | undefined;

const WIDTHS = { 1: Int8Array, 2: Int16Array, 4: Int32Array, 8: Float64Array };

interface NumberBlock {
  /** Absent where every value is `first`, or while the block is on a shelf. */
  scaled?: Int8Array | Int16Array | Int32Array | Float64Array;
  fetch?: () => Uint8Array;
  divisor: number;
  first: number;
}

/** Doubles, each kept exactly, in as few bytes as the decimals of its block allow. */
export class NumberList {
  readonly #blocks: NumberBlock[] = [];
  readonly #open: number[] = [];
  readonly #shelf?: Shelf;
  /** The one block that is back from the shelf. Lists are mostly read in order. */
  #fetched?: NumberBlock;
  length = 0;

  constructor(shelf?: Shelf) {
    this.#shelf = shelf;
  }

  push(value: number): void {
    this.#open[this.length++ % BLOCK_SIZE] = value;
    if (this.length % BLOCK_SIZE !== 0) return;
    const { scaled, divisor, first } = shrink(this.#open);
    const fetch = scaled && this.#shelf?.(new Uint8Array(scaled.buffer));
    this.#blocks.push({ scaled: fetch ? undefined : scaled, fetch, divisor, first });
  }

  get(index: number): number {
    const at = index % BLOCK_SIZE;
    if (index >>> BLOCK_BITS === this.#blocks.length) return this.#open[at];
    const block = this.#blocks[index >>> BLOCK_BITS];
    if (block.fetch && !block.scaled) {
      const { buffer, length } = block.fetch();
      if (this.#fetched) this.#fetched.scaled = undefined;
      block.scaled = new WIDTHS[(length / BLOCK_SIZE) as keyof typeof WIDTHS](buffer as ArrayBuffer);
      this.#fetched = block;
    }
    return block.scaled ? block.scaled[at] / block.divisor : block.first;
  }
}

function shrink(values: readonly number[]): NumberBlock {
  const [first] = values;
  if (values.every((value) => value === first)) return { divisor: 1, first };
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  for (let divisor = 1; divisor <= 10 ** MOST_DECIMALS; divisor *= 10) {
    const top = Math.round(largest * divisor);
    if (top >= 2 ** 31) break;
    if (!values.every((value) => Math.round(value * divisor) / divisor === value)) continue;
    const scaled = new (top < 2 ** 7 ? Int8Array : top < 2 ** 15 ? Int16Array : Int32Array)(values.length);
    for (let at = 0; at < values.length; at++) scaled[at] = Math.round(values[at] * divisor);
    return { scaled, divisor, first };
  }
  return { scaled: new Float64Array(values), divisor: 1, first };
}

/** Texts, with one string for a block of them in place of one each. */
export class TextList {
  readonly #blocks: (string | (() => Uint8Array))[] = [];
  readonly #ends: NumberList;
  readonly #shelf?: Shelf;
  #fetched?: { block: number; text: string };
  #open: string[] = [];
  #end = 0;

  constructor(shelf?: Shelf) {
    this.#ends = new NumberList(shelf);
    this.#shelf = shelf;
  }

  /** Gives the text's index. */
  push(text: string): number {
    this.#end += text.length;
    this.#ends.push(this.#end);
    if (this.#open.push(detach(text)) === BLOCK_SIZE) {
      const joined = this.#open.join("");
      // JSON keeps even half of a surrogate pair, so every text keeps its length.
      this.#blocks.push(this.#shelf?.(new TextEncoder().encode(JSON.stringify(joined))) ?? joined);
      this.#open = [];
      this.#end = 0;
    }
    return this.#ends.length - 1;
  }

  get(index: number): string {
    const at = index % BLOCK_SIZE;
    if (index >>> BLOCK_BITS === this.#blocks.length) return this.#open[at];
    const start = at === 0 ? 0 : this.#ends.get(index - 1);
    return this.#textOf(index >>> BLOCK_BITS).slice(start, this.#ends.get(index));
  }

  #textOf(block: number): string {
    const kept = this.#blocks[block];
    if (typeof kept === "string") return kept;
    if (this.#fetched?.block !== block)
      this.#fetched = { block, text: JSON.parse(new TextDecoder().decode(kept())) };
    return this.#fetched.text;
  }
}

/** A copy of a piece of text. Engines let a slice share, and so keep alive, all that it was cut from. */
export function detach(text: string): string {
  return ` ${text}`.slice(1);
}
