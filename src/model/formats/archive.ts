// A model inside gzip, tar or zip, as SageMaker and model registries hand it over. Nothing is written to disk.

import { unzipSync } from "fflate";
import { parseTar } from "nanotar";
import { crc32 } from "../../core/crc32.ts";
import { ElsewiseError } from "../../core/errors.ts";
import { viewOf } from "../../core/view-of.ts";
import { checkLimit, invalid } from "./refusals.ts";

/** A .tar.gz inside a .zip has three. */
const MOST_LAYERS = 3;
/** What macOS adds to an archive. */
const SIDE_FILE = /(^|\/)(__MACOSX\/|\._|\.DS_Store$)/;
/** Starts a file's entry in a zip's directory. Its CRC-32 lies 16 bytes on. */
const ZIP_ENTRY = 0x02014b50;

export interface Member {
  /** Empty for what gzip holds. */
  name: string;
  bytes: Uint8Array;
}

/** Hears of bytes before they are kept. */
type Claim = (bytes: number) => void;

const FORMATS = [
  { name: "gzip", at: 0, signature: "\x1f\x8b", open: gunzip },
  { name: "zip", at: 0, signature: "PK\x03\x04", open: unzip },
  { name: "tar", at: 257, signature: "ustar", open: untar },
];

export function isArchive(bytes: Uint8Array): boolean {
  return formatOf(bytes) !== undefined;
}

/** The files in an archive, and in the archives among them. Together they must keep the limit on a model's bytes. */
export async function unpack(archive: Uint8Array): Promise<Member[]> {
  let total = 0;
  const claim: Claim = (bytes) => {
    total += bytes;
    checkLimit("bytes once unpacked", total);
  };
  async function membersOf(outer: Member, layers: number): Promise<Member[]> {
    const format = layers < MOST_LAYERS && formatOf(outer.bytes);
    if (!format) return [outer];
    const inner = await format.open(outer.bytes, claim).catch((error: Error) => {
      if (error instanceof ElsewiseError) throw error;
      throw invalid(
        `The model file is in ${format.name}, but is damaged, cut off or behind a password. Copy it again, or unpack it.`,
      );
    });
    const members = [];
    for (const { name, bytes } of inner.filter(
      ({ name, bytes }) => bytes.length > 0 && !SIDE_FILE.test(name),
    ))
      members.push(await membersOf({ name: name || outer.name, bytes }, layers + 1));
    return members.flat();
  }
  return membersOf({ name: "", bytes: archive }, 0);
}

function formatOf(bytes: Uint8Array): (typeof FORMATS)[number] | undefined {
  return FORMATS.find(
    ({ at, signature }) => String.fromCharCode(...bytes.subarray(at, at + signature.length)) === signature,
  );
}

/** The platform's gzip checks the sum at the end, as fflate's does not. */
async function gunzip(bytes: Uint8Array, claim: Claim): Promise<Member[]> {
  const counted = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, out) {
      claim(chunk.length);
      out.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes as Uint8Array<ArrayBuffer>])
    .stream()
    .pipeThrough(new DecompressionStream("gzip"));
  return [{ name: "", bytes: new Uint8Array(await new Response(stream.pipeThrough(counted)).arrayBuffer()) }];
}

async function unzip(bytes: Uint8Array, claim: Claim): Promise<Member[]> {
  const files = unzipSync(bytes, {
    filter({ size, originalSize }) {
      claim(Math.max(size, originalSize));
      return true;
    },
  });
  const view = viewOf(bytes);
  const sums = new Set<number>();
  for (let at = bytes.indexOf(0x50); at >= 0 && at + 20 <= bytes.length; at = bytes.indexOf(0x50, at + 1))
    if (view.getUint32(at, true) === ZIP_ENTRY) sums.add(view.getUint32(at + 16, true));
  if (!Object.values(files).every((file) => sums.has(crc32(file)))) throw new Error("A checksum is wrong.");
  return Object.entries(files).map(([name, own]) => ({ name, bytes: own }));
}

async function untar(bytes: Uint8Array): Promise<Member[]> {
  // nanotar reads a view's whole buffer, so it gets a copy.
  return parseTar(new Uint8Array(bytes)).flatMap(({ name, data }) => (data ? [{ name, bytes: data }] : []));
}
