import * as z from "zod";
import { isArrayBuffer } from "../bundle/container.ts";

/** An option of `pack` or `fit` that holds the content of a file. */
export const fileSchema = z.custom<string | Uint8Array | ArrayBuffer>(
  (value) => typeof value === "string" || ArrayBuffer.isView(value) || isArrayBuffer(value),
  {
    error: "must be a file's text or bytes.",
  },
);
