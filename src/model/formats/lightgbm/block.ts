import { quote } from "../../../core/errors.ts";
import { damaged } from "./file.ts";

/** The `key=value` lines of one part of a text file. A value is a list of words with spaces between. */
export class Block {
  readonly #values = new Map<string, string>();
  readonly #name: string;

  /** `name` is what a message calls the block. */
  constructor(text: string, name: string) {
    this.#name = name;
    for (const line of text.split(/\r?\n/)) {
      const [key] = line.split("=", 1);
      this.#values.set(key, line.slice(key.length + 1));
    }
  }

  text(key: string): string | undefined {
    return this.#values.get(key);
  }

  words(key: string): string[] {
    return (this.text(key) ?? "").split(" ").filter((word) => word !== "");
  }

  numbers(key: string, count: number): number[] {
    const words = this.words(key);
    if (words.length !== count) throw this.fault(`has ${words.length} values for ${key}, not ${count}`);
    return words.map((word) => {
      const number = Number(word.endsWith("inf") ? `${word.slice(0, -3)}Infinity` : word);
      if (Number.isNaN(number)) throw this.fault(`has ${quote(word)} in ${key}`);
      return number;
    });
  }

  /** Whole numbers from `least` up to, but not including, `end`. */
  integers(key: string, count: number, least: number, end: number): number[] {
    const numbers = this.numbers(key, count);
    const stray = numbers.find((number) => !Number.isInteger(number) || number < least || number >= end);
    if (stray === undefined) return numbers;
    throw this.fault(`has ${stray} in ${key}, which must be from ${least} to ${end - 1}`);
  }

  integer(key: string): number {
    return this.integers(key, 1, 0, 2 ** 31)[0];
  }

  fault(fault: string): Error {
    return damaged(`${this.#name} ${fault}`);
  }
}
