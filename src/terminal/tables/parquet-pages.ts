// Decodes one flat column of one row group. The library believes whatever a file says, so each page is held to all
// that the file states of it: its sizes and counts, its checksum if it has one, and its column's gaps and bounds.

import { createContext, Script } from "node:vm";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import type { ColumnMetaData, DecodedArray, SchemaTree } from "hyparquet";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { compressors as codecs } from "hyparquet-compressors";
import { crc32 } from "../../core/crc32.ts";
import { quote } from "../../core/errors.ts";
import { viewOf } from "../../core/view-of.ts";
import type { Bytes } from "../../table/text.ts";
import { hasSoundRuns } from "./parquet-runs.ts";

type Header = ReturnType<typeof parquetHeader>;

/** Some damage keeps a decompressor going for ever. A sound page takes a thousandth of this. */
const PATIENCE = { ms: 10_000, msPerByte: 0.01 };

const NOTHING = new Uint8Array();

/** Node's own check what they decompress. The library's LZ4 fails on the empty page of a column that is all gaps. */
const compressors: typeof codecs = {
  ...codecs,
  GZIP: (bytes, length) => new Uint8Array(gunzipSync(bytes, { maxOutputLength: length + 1 })),
  BROTLI: (bytes, length) => new Uint8Array(brotliDecompressSync(bytes, { maxOutputLength: length + 1 })),
  LZ4_RAW: (bytes, length) => (length > 0 && codecs.LZ4_RAW?.(bytes, length)) || NOTHING,
};

export function* readPages(
  file: Bytes,
  chunk: ColumnMetaData,
  schemaPath: [SchemaTree, SchemaTree],
  hasExactStatistics: boolean,
): Generator<DecodedArray> {
  const { element } = schemaPath[1];
  const ensure = (holds: boolean, fault: string): void => {
    if (!holds) throw new Error(`in the column ${quote(element.name)}, ${fault}`);
  };
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const bytes = file.subarray(start, start + Number(chunk.total_compressed_size));
  const reader = { view: viewOf(bytes), offset: 0 };
  const decoder = {
    ...chunk,
    pathInSchema: chunk.path_in_schema,
    element,
    schemaPath,
    compressors,
    parsers: DEFAULT_PARSERS,
  };
  const {
    null_count: gaps,
    min_value: least,
    max_value: most,
  } = (hasExactStatistics && chunk.statistics) || {};
  const isPlain =
    !element.converted_type && !element.logical_type && /^(INT32|INT64|FLOAT|DOUBLE)$/.test(chunk.type);
  const isWithin = (value: number | bigint): boolean =>
    !(Number(value) < Number(least) || Number(value) > Number(most));
  const expand = (part: Uint8Array, length: number): Uint8Array =>
    length === 0 ? NOTHING : decompressPage(part, length, chunk.codec, compressors);

  let dictionary: DecodedArray | undefined;
  let [rowsLeft, nulls] = [Number(chunk.num_values), 0];
  while (rowsLeft > 0) {
    const header = parquetHeader(reader);
    const { compressed_page_size: size, uncompressed_page_size: fullSize, crc } = header;
    const body = bytes.subarray(reader.offset, reader.offset + size);
    const isDictionary = header.type === "DICTIONARY_PAGE";
    const count = countOf(header);
    ensure(
      body.length === size && fullSize >= 0 && fullSize <= chunk.total_uncompressed_size,
      "a page has the wrong size",
    );
    ensure(count >= 0 && count <= (isDictionary ? 8 * fullSize : rowsLeft), "a page has too many values");
    ensure(crc === undefined || crc >>> 0 === crc32(body), "a page's checksum is wrong");

    const limit = Math.ceil(PATIENCE.ms + PATIENCE.msPerByte * fullSize);
    const { data = [] } = within(limit, () => {
      ensure(
        hasSoundRuns(header, body, element.repetition_type !== "REQUIRED", expand),
        "a run is longer than its page",
      );
      return readPage(reader, header, decoder, dictionary, 0);
    });
    ensure(data.length === count, "a page has the wrong number of values");
    if (isDictionary) {
      dictionary = convert(data, decoder);
      continue;
    }
    for (const value of data) {
      if (value === null) nulls++;
      else if (value === undefined || (isPlain && !isWithin(value)))
        ensure(false, "a value is not one that was written");
    }
    rowsLeft -= count;
    yield data;
  }
  ensure(gaps === undefined || nulls === Number(gaps), "the missing values are not those that were written");
}

function countOf({ data_page_header, data_page_header_v2, dictionary_page_header }: Header): number {
  return (data_page_header ?? data_page_header_v2 ?? dictionary_page_header)?.num_values ?? -1;
}

const [script, context] = [new Script("work()"), createContext()];

/** Only a script can be stopped while it holds the thread. */
function within<Result>(timeout: number, work: () => Result): Result {
  context.work = work;
  return script.runInContext(context, { timeout });
}
