import { gzipSync } from "fflate";

/** The checksum of zip and Parquet. fflate gives it only as the last word but one of a gzip. */
export function crc32(bytes: Uint8Array): number {
  return new DataView(gzipSync(bytes, { level: 0 }).slice(-8).buffer).getUint32(0, true);
}
