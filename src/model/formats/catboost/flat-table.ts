// A table of a FlatBuffers file, by the places of its fields in the schema. The library reads wherever it is told
// to, so every place is checked here.
import { ByteBuffer } from "flatbuffers";
import { damaged } from "./file.ts";

/** Tables may share a list, but a file that is read this many times over was made to exhaust memory. */
const MOST_REREADING = 8;

interface FlatFile {
  buffer: ByteBuffer;
  bytesLeft: number;
}

export class FlatTable {
  readonly #file: FlatFile;
  readonly #at: number;

  static root(bytes: Uint8Array): FlatTable {
    const buffer = new ByteBuffer(bytes);
    return new FlatTable({ buffer, bytesLeft: MOST_REREADING * bytes.length }, buffer.__indirect(0));
  }

  private constructor(file: FlatFile, at: number) {
    [this.#file, this.#at] = [file, at];
    this.#claim(at, 4);
    this.#claim(at - file.buffer.readInt32(at), 4);
  }

  byte(field: number): number {
    return this.#scalar(field, 1, (at) => this.#file.buffer.readUint8(at)) ?? 0;
  }

  int(field: number, absent = 0): number {
    return this.#scalar(field, 4, (at) => this.#file.buffer.readInt32(at)) ?? absent;
  }

  float(field: number, absent = 0): number {
    return this.#scalar(field, 4, (at) => this.#file.buffer.readFloat32(at)) ?? absent;
  }

  double(field: number, absent = 0): number {
    return this.#scalar(field, 8, (at) => this.#file.buffer.readFloat64(at)) ?? absent;
  }

  text(field: number): string {
    return new TextDecoder().decode(this.bytes(field));
  }

  bytes(field: number): Uint8Array {
    const [start, length] = this.#extent(field, 1);
    return this.#file.buffer.bytes().subarray(start, start + length);
  }

  ints(field: number): number[] {
    return this.list(field, 4, (buffer, at) => buffer.readInt32(at));
  }

  floats(field: number): number[] {
    return this.list(field, 4, (buffer, at) => buffer.readFloat32(at));
  }

  doubles(field: number): number[] {
    return this.list(field, 8, (buffer, at) => buffer.readFloat64(at));
  }

  table(field: number): FlatTable {
    const at = this.#scalar(field, 4, (own) => this.#file.buffer.__indirect(own));
    if (at === undefined) throw damaged("it lacks a part that every model has");
    return new FlatTable(this.#file, at);
  }

  tables(field: number): FlatTable[] {
    return this.list(field, 4, (buffer, at) => new FlatTable(this.#file, buffer.__indirect(at)));
  }

  /** Items of `size` bytes each. An absent list is empty. */
  list<Item>(field: number, size: number, read: (buffer: ByteBuffer, at: number) => Item): Item[] {
    const [start, length] = this.#extent(field, size);
    return Array.from({ length }, (_, i) => read(this.#file.buffer, start + i * size));
  }

  #extent(field: number, size: number): [start: number, length: number] {
    const { buffer } = this.#file;
    const extent = this.#scalar(field, 4, (at) => [buffer.__vector(at), buffer.__vector_len(at)]);
    const [start, length] = extent ?? [0, 0];
    this.#claim(start, length * size);
    return [start, length];
  }

  #scalar<Value>(field: number, size: number, read: (at: number) => Value): Value | undefined {
    // The entries of a table's index follow two lengths, and each has two bytes.
    const offset = this.#file.buffer.__offset(this.#at, 4 + 2 * field);
    if (offset === 0) return undefined;
    this.#claim(this.#at + offset, size);
    return read(this.#at + offset);
  }

  #claim(start: number, length: number): void {
    const file = this.#file;
    file.bytesLeft -= length;
    if (start < 0 || length < 0 || start + length > file.buffer.capacity() || file.bytesLeft < 0)
      throw damaged("a part of it lies outside the file");
  }
}
