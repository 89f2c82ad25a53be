// Seeded damage to a file. Most edits keep its syntax, so that they reach the checks behind the parser.
import { createRandom } from "../../../src/core/random.ts";

const NUMBER = /-?\d+(\.\d+)?(e[+-]?\d+)?/gi;
const NUMBERS = [
  "0",
  "1",
  "-1",
  "2",
  "7",
  "0.5",
  "-0",
  "9999",
  "4294967296",
  "1e39",
  "1e308",
  "1e999",
  "NaN",
  "null",
  '"1"',
  "[]",
];
const BYTES = [0, 1, 2, 3, 5, 8, 0x7f, 0x80, 0xff];

/** An edit takes a file's bytes as characters, and two random whole numbers. */
const ANY_FILE = [
  (text, a) => text.slice(0, a % text.length),
  (text, a, b) => splice(text, a % text.length, b % 40, ""),
  (text, a, b) => splice(text, a % text.length, 0, text.slice(b % text.length).slice(0, 40)),
  (text, a, b) => splice(text, a % text.length, 1, String.fromCharCode(b % 256)),
];
const replaceByte = (text, a, b) =>
  splice(text, a % text.length, 1, String.fromCharCode(BYTES[b % BYTES.length]));
const copyByte = (text, a, b) => splice(text, a % text.length, 1, text.charAt(b % text.length));

function replaceNumber(text, a, b) {
  const numbers = [...text.split("\nparameters:")[0].matchAll(NUMBER)];
  const match = numbers[a % numbers.length];
  return match ? splice(text, match.index, match[0].length, NUMBERS[b % NUMBERS.length]) : text;
}

function splice(text, start, length, insert) {
  return text.slice(0, start) + insert + text.slice(start + length);
}

export function mutants(file, count) {
  const random = createRandom(file.length);
  const draw = () => Math.floor(random() * 2 ** 31);
  const gentle = file.includes(0) ? [replaceByte, copyByte] : [replaceNumber];
  function mutate(text) {
    const edits = random() < 0.25 ? ANY_FILE : gentle;
    const edited = edits[draw() % edits.length](text, draw(), draw());
    return random() < 0.4 ? mutate(edited) : edited;
  }
  return Array.from({ length: count }, () => Buffer.from(mutate(file.toString("latin1")), "latin1"));
}
