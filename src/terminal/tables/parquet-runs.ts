// A Parquet page has its gaps, and its places in a dictionary, as runs. The library writes out a run of any length,
// so one wrong byte can take all the memory there is. This finds such a run first.

import { readVarInt } from "hyparquet/src/thrift.js";
import type { PageHeader } from "hyparquet/src/types.js";
import { viewOf } from "../../core/view-of.ts";

/** `expand` decompresses a part of the page's body to a length. */
export function hasSoundRuns(
  { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size }: PageHeader,
  body: Uint8Array,
  isOptional: boolean,
  expand: (bytes: Uint8Array, length: number) => Uint8Array,
): boolean {
  const page = first ?? second;
  if (!page) return true;
  let [gaps, values] = [body.subarray(0, 0), body];
  if (second) {
    const end = second.repetition_levels_byte_length + second.definition_levels_byte_length;
    [gaps, values] = [body.subarray(second.repetition_levels_byte_length, end), body.subarray(end)];
    if (second.is_compressed !== false) values = expand(values, size - end);
  } else {
    values = expand(body, size);
    const end = isOptional ? 4 + viewOf(values).getUint32(0, true) : 0;
    [gaps, values] = [values.subarray(4, end), values.subarray(end)];
  }
  if (!runsFit(gaps, 1, page.num_values)) return false;
  if (page.encoding === "RLE") return runsFit(values.subarray(4), 1, page.num_values);
  return !page.encoding.endsWith("DICTIONARY") || runsFit(values.subarray(1), values[0], page.num_values);
}

/** A run is a count of groups of eight packed values, or else of repeats of one value. */
function runsFit(bytes: Uint8Array, width: number, most: number): boolean {
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let left = most; width > 0 && left > 0 && reader.offset < bytes.length; ) {
    const head = readVarInt(reader);
    const [isPacked, count] = [head & 1, head >>> 1];
    if (!isPacked && count > left) return false;
    left -= isPacked ? 8 * count : count;
    reader.offset += isPacked ? count * width : Math.ceil(width / 8);
  }
  return !(width > 32);
}
