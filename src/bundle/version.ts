import * as z from "zod";

export const versionSchema = z
  .string()
  .regex(/^[0-9a-f]{64}$/, "a SHA-256 in 64 lower-case hexadecimal digits")
  .describe("The SHA-256 of a bundle");

/** In hexadecimal, as `sha256sum` prints it. That of a bundle is its version. */
export async function sha256(content: ArrayBufferView | ArrayBuffer | string): Promise<string> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as BufferSource));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
