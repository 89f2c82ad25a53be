import { ElsewiseError } from "../../src/core/errors.ts";
import type { BatchKey } from "../../src/engine/batch.ts";
import type { BodyLimits } from "../limits.ts";
import { ShapeGuard } from "./shape-guard.ts";

const decoder = new TextDecoder("utf-8", { fatal: true });

/**
 * The body as JSON, whatever type it claims, or nothing if it is empty. Reading stops at the first limit passed.
 * By default only `instances` is taken for a batch, since `rows` may be a population's, which has a limit of its own.
 */
export async function readJson(
  request: Request,
  limits: BodyLimits,
  batchKeys: readonly BatchKey[] = ["instances"],
): Promise<unknown> {
  const guard = new ShapeGuard(limits.rows, batchKeys);
  const bytes = await readBytes(request, limits.bytes, (chunk) => guard.scan(chunk));
  try {
    return bytes.length === 0 ? undefined : JSON.parse(decoder.decode(bytes));
  } catch (error) {
    const reason = error instanceof SyntaxError ? error.message : "it is not text in UTF-8.";
    throw new ElsewiseError("malformed-json", "", `The body is not JSON: ${reason}`);
  }
}

/** Refuses a long body by its declared length, or without one as soon as too much has arrived. */
export async function readBytes(
  { body, headers }: Request,
  limit: number,
  inspect?: (chunk: Uint8Array) => void,
): Promise<Uint8Array> {
  const check = (length: number): void => {
    if (!(length > limit)) return;
    const message = `The body is over this route's limit of ${limit} bytes.`;
    throw new ElsewiseError("body-too-large", "", message);
  };
  check(Number(headers.get("Content-Length")));
  const reader = body?.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
    length += read.value.length;
    check(length);
    inspect?.(read.value);
    chunks.push(read.value);
  }
  if (chunks.length === 1) return chunks[0];
  const whole = new Uint8Array(length);
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
