import * as z from "zod";
import type { StoredVersion } from "../protocol/models.ts";

/** Safe as it is in a URL, a key and a log. */
export const nameSchema = z
  .string()
  .regex(
    /^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$/,
    "up to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit",
  );

/** Which bundle a name stands for. */
export type Pointer = Pick<StoredVersion, "version" | "bytes">;

/** Bundles by name and version. A version never changes, and a name points to the one that was put last. */
export interface ModelStore {
  names(): Promise<{ name: string; version: string }[]>;
  versions(name: string): Promise<StoredVersion[]>;
  /** That version of the name, or without one its latest. */
  find(name: string, version?: string): Promise<Pointer | undefined>;
  read(name: string, version: string): Promise<Uint8Array | undefined>;
  /** The name moves only once the bundle is safely stored. */
  put(name: string, version: string, bundle: Uint8Array): Promise<void>;
  /** One version that is not the latest, or without one the name and all its versions. */
  remove(name: string, version?: string): Promise<void>;
}
