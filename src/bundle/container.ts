// The bundle's envelope: named sections of numbers or JSON behind a magic number, a version and a checksum.
// docs/bundle.md gives the layout. Nothing here knows what a section means.
import * as z from "zod";
import { ElsewiseError } from "../core/errors.ts";

export const FORMAT_VERSION = 1;

const MAGIC = new TextEncoder().encode("ELSEWISE");
const VERSION_AT = 8;
const LENGTH_AT = 12;
const CHECKSUM_AT = 16;
/** The checksum covers everything from here on: the directory's length, the directory and the sections. */
const BODY_AT = 48;
const DIRECTORY_AT = 52;
const ALIGNMENT = 8;

const ARRAYS = { i32: Int32Array, f64: Float64Array, json: Uint8Array };

/** Integers, doubles, or the bytes of a JSON text. */
export type Section = Int32Array | Float64Array | Uint8Array;
export type Sections = Map<string, Section>;

const directorySchema = z.array(
  z.object({ name: z.string(), type: z.enum(["i32", "f64", "json"]), length: z.int().min(0) }),
);

export function damaged(problem: string): ElsewiseError {
  return new ElsewiseError(
    "invalid-bundle",
    "bundle",
    `The bundle is damaged: ${problem}. Copy it again, or pack it anew.`,
  );
}

export function ensure(holds: boolean, problem: string): asserts holds {
  if (!holds) throw damaged(problem);
}

export function jsonSection(value: unknown): Section {
  return new TextEncoder().encode(JSON.stringify(value));
}

/** The value of a JSON section, which must fit its schema. */
export function parseSection<Value>(
  bytes: Section | undefined,
  schema: z.ZodType<Value>,
  name: string,
): Value {
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw damaged(`its ${name} section is absent or is not JSON`);
  }
  const result = schema.safeParse(value);
  if (!result.success)
    throw damaged(`its ${name} section is wrong at "${result.error.issues[0].path.join(".")}"`);
  return result.data;
}

export async function writeContainer(sections: Sections): Promise<Uint8Array> {
  const entries = [...sections].map(([name, section]) => ({
    name,
    type: typeOf(section),
    length: section.length,
  }));
  const directory = jsonSection(entries);
  const parts = [directory, ...sections.values()];
  const bytes = new Uint8Array(parts.reduce((at, part) => align(at + part.byteLength), DIRECTORY_AT));
  let at = DIRECTORY_AT;
  for (const part of parts) {
    bytes.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), at);
    at = align(at + part.byteLength);
  }
  const header = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  header.setUint32(VERSION_AT, FORMAT_VERSION, true);
  header.setUint32(LENGTH_AT, bytes.length, true);
  header.setUint32(BODY_AT, directory.length, true);
  bytes.set(await checksum(bytes), CHECKSUM_AT);
  return bytes;
}

/** The sections of a whole and unchanged bundle, as views of a private copy of it. */
export async function readContainer(source: Uint8Array | ArrayBuffer): Promise<Sections> {
  const bytes = copyOf(source);
  const header = new DataView(bytes.buffer);
  checkHeader(bytes, header);
  const sum = await checksum(bytes);
  if (sum.some((byte, i) => byte !== bytes[CHECKSUM_AT + i])) throw damaged("its checksum does not match");

  const directoryEnd = DIRECTORY_AT + header.getUint32(BODY_AT, true);
  const directory = parseSection(bytes.subarray(DIRECTORY_AT, directoryEnd), directorySchema, "directory");
  const sections: Sections = new Map();
  let at = align(directoryEnd);
  for (const { name, type, length } of directory) {
    const end = at + length * ARRAYS[type].BYTES_PER_ELEMENT;
    if (end > bytes.length) throw damaged("a section runs past its end");
    sections.set(name, new ARRAYS[type](bytes.buffer, at, length));
    at = align(end);
  }
  return sections;
}

/** Also true of a buffer from another realm, as test runners and Workers' imports give. */
export function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return Object.prototype.toString.call(value) === "[object ArrayBuffer]";
}

/** A copy is aligned, and cannot be changed by the caller between its check and its use. */
function copyOf(source: Uint8Array | ArrayBuffer): Uint8Array<ArrayBuffer> {
  if (isArrayBuffer(source)) return new Uint8Array(source.slice(0));
  if (ArrayBuffer.isView(source)) return new Uint8Array(source);
  const message =
    "A bundle must be bytes, as pack gives them: a Uint8Array or an ArrayBuffer. Read a file without an encoding.";
  throw new ElsewiseError("invalid-bundle", "bundle", message);
}

function checkHeader(bytes: Uint8Array, header: DataView): void {
  if (bytes.length === 0 || MAGIC.some((byte, i) => i < bytes.length && byte !== bytes[i])) {
    const found = bytes.length === 0 ? "is empty" : 'does not start with "ELSEWISE"';
    throw new ElsewiseError(
      "invalid-bundle",
      "bundle",
      `This is not a bundle: it ${found}. Make one from a model file with pack.`,
    );
  }
  if (bytes.length < DIRECTORY_AT) throw damaged(`it is cut off after ${bytes.length} bytes`);
  const version = header.getUint32(VERSION_AT, true);
  if (version !== FORMAT_VERSION) {
    const message = `The bundle has format version ${version}, and this release reads version ${FORMAT_VERSION}. Upgrade Elsewise, or pack it anew.`;
    throw new ElsewiseError("invalid-bundle", "bundle", message);
  }
  const length = header.getUint32(LENGTH_AT, true);
  if (bytes.length < length) throw damaged(`it is cut off after ${bytes.length} of its ${length} bytes`);
  if (bytes.length > length) throw damaged(`it has ${bytes.length} bytes, where ${length} were written`);
}

async function checksum(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes.subarray(BODY_AT)));
}

function typeOf(section: Section): keyof typeof ARRAYS {
  if (section instanceof Int32Array) return "i32";
  return section instanceof Float64Array ? "f64" : "json";
}

function align(offset: number): number {
  return Math.ceil(offset / ALIGNMENT) * ALIGNMENT;
}
