/**
 * Decodes a column chunk with hyparquet, a page at a time. hyparquet trusts every count that it reads, so each
 * is checked first: a damaged one would otherwise exhaust memory or never finish.
 */

import { inflateExactly } from "@areaframe/base/inflate";
import crc32 from "crc-32";
import { Gunzip } from "fflate";
import { decompress as unpackZstandard } from "fzstd";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { convert } from "hyparquet/src/convert.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { checkStructure, readerOf } from "./thrift.ts";

export type ColumnDecoder = Parameters<typeof readPage>[2];
type PageHeader = ReturnType<typeof parquetHeader>;

export const codecs = ["UNCOMPRESSED", "SNAPPY", "GZIP", "ZSTD"];

const compressors = {
  GZIP: (packed: Uint8Array, size: number): Uint8Array => inflateExactly(Gunzip, packed, size),
  ZSTD: (packed: Uint8Array, size: number): Uint8Array => unpackZstandard(packed, new Uint8Array(size)),
};

/** Writers pad the last run of a page, by at most this many values. */
const runPadding = 1024;

function check(isSound: boolean, what: string): asserts isSound {
  if (!isSound) throw new Error(`A Parquet page has ${what}`);
}

/** Checks the lengths of the runs in the format's hybrid of run-length encoding and bit packing. */
function checkRuns(bytes: Uint8Array, bitWidth: number, count: number): void {
  check(bitWidth <= 32, "too wide a value");
  const reader = readerOf(bytes);
  for (let seen = 0; seen < count && reader.offset < bytes.length; ) {
    const header = readVarInt(reader) >>> 0;
    const isPacked = header % 2 === 1;
    const length = (header >>> 1) * (isPacked ? 8 : 1);
    check(length <= count + runPadding, "too long a run");
    reader.offset += Math.ceil(((isPacked ? length : 1) * bitWidth) / 8);
    seen += length;
  }
}

/** A page with its values unpacked. In the second version, the levels before them are never packed. */
function unpackPage(packed: Uint8Array, header: PageHeader, { codec }: ColumnDecoder): Uint8Array {
  const { uncompressed_page_size: size, data_page_header_v2: second } = header;
  if (!second) return decompressPage(packed, size, codec, compressors);
  const levels = second.repetition_levels_byte_length + second.definition_levels_byte_length;
  if (!second.is_compressed || size === levels) return packed;
  const page = new Uint8Array(size);
  page.set(packed.subarray(0, levels));
  page.set(decompressPage(packed.subarray(levels), size - levels, codec, compressors), levels);
  return page;
}

function checkDataPage(page: Uint8Array, header: PageHeader, decoder: ColumnDecoder, rowsLeft: number): void {
  const second = header.data_page_header_v2;
  const data =
    header.type === "DATA_PAGE" && !second
      ? header.data_page_header
      : header.type === "DATA_PAGE_V2" && second;
  check(!!data && data.num_values >= 0 && data.num_values <= rowsLeft, "more values than rows");
  check(!second || (second.num_nulls >= 0 && second.repetition_levels_byte_length === 0), "wrong levels");
  let valuesStart = 0;
  if (decoder.element.repetition_type !== "REQUIRED") {
    checkRuns(page.subarray(second ? 0 : 4), 1, data.num_values);
    valuesStart = second ? second.definition_levels_byte_length : 4 + readerOf(page).view.getUint32(0, true);
  }
  if (data.encoding !== "RLE" && !data.encoding.endsWith("_DICTIONARY")) return;
  if (decoder.type === "BOOLEAN") checkRuns(page.subarray(valuesStart + 4), 1, data.num_values);
  else {
    check(data.encoding !== "RLE", "an encoding that is only for booleans");
    if (page[valuesStart]) checkRuns(page.subarray(valuesStart + 1), page[valuesStart], data.num_values);
  }
}

/** Gives each of the `rowCount` values of a flat column's chunk to `take`. */
export function readChunk(
  chunk: Uint8Array,
  rowCount: number,
  decoder: ColumnDecoder,
  spend: (bytes: number) => void,
  take: (value: unknown) => void,
): void {
  const reader = readerOf(chunk);
  const plain: ColumnDecoder = { ...decoder, codec: "UNCOMPRESSED" };
  let dictionary: ReturnType<typeof convert> | undefined;
  for (let rowsLeft = rowCount; rowsLeft > 0; ) {
    checkStructure(reader);
    const header = parquetHeader(reader);
    const packed = chunk.subarray(reader.offset, reader.offset + header.compressed_page_size);
    check(
      packed.length === header.compressed_page_size && header.uncompressed_page_size >= 0,
      "a wrong size",
    );
    check(header.crc === undefined || (header.crc | 0) === crc32.buf(packed), "a wrong checksum");
    reader.offset += packed.length;
    spend(header.uncompressed_page_size);
    const page = unpackPage(packed, header, decoder);
    const decode = (): ReturnType<typeof convert> =>
      readPage(
        readerOf(page),
        { ...header, compressed_page_size: page.length },
        plain,
        dictionary,
        undefined,
        0,
      ).data ?? [];
    if (header.type === "DICTIONARY_PAGE") {
      check((header.dictionary_page_header?.num_values ?? 0) <= page.length + 2, "too large a dictionary");
      dictionary = convert(decode(), decoder);
      continue;
    }
    checkDataPage(page, header, decoder, rowsLeft);
    const { encoding, num_values: count } = header.data_page_header_v2 ?? header.data_page_header ?? {};
    check(dictionary !== undefined || !encoding?.endsWith("_DICTIONARY"), "no dictionary");
    const values = decode();
    check(values.length === count, "a wrong number of values");
    for (const value of values) {
      check(value !== undefined, "a value outside its dictionary");
      take(value);
    }
    rowsLeft -= values.length;
  }
}
