/**
 * The entries of a zip archive (PKWARE's APPNOTE, section 4.3). fflate's own reader checks neither sizes nor
 * checksums, so one changed byte could pass as another number.
 */

import crc32 from "crc-32";
import { Inflate } from "fflate";
import { decoderFor, tryDecoding } from "./encodings.ts";
import { inflateExactly } from "./inflate.ts";

export interface ZipEntry {
  /** With forward slashes, and none at the start. */
  path: string;
  /** The size that the archive states. Unpacking never passes it, so a limit can be checked beforehand. */
  size: number;
  unpack(): Uint8Array;
}

const signatures = { end: 0x06054b50, zip64Locator: 0x07064b50, entry: 0x02014b50 };
const inZip64Field = 0xffffffff;

/** It and `unpack` throw if the archive is damaged, has a password, or has a compression other than deflate. */
export function zipEntries(bytes: Uint8Array): ZipEntry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getUint32(at, true);
  const huge = (at: number): number => Number(view.getBigUint64(at, true));

  let end = bytes.length - 22;
  while (long(end) !== signatures.end) end--;
  const isZip64 = end >= 20 && long(end - 20) === signatures.zip64Locator;
  const count = isZip64 ? huge(huge(end - 12) + 32) : short(end + 10);
  let at = isZip64 ? huge(huge(end - 12) + 48) : long(end + 16);

  const entries: ZipEntry[] = [];
  let unclaimed = bytes.length;
  for (let i = 0; i < count; i++) {
    if (long(at) !== signatures.entry) throw new Error("Expected an entry of the zip directory");
    const [isStored, checksum] = [short(at + 10) === 0, long(at + 16)];
    const extra = at + 46 + short(at + 28);
    const extraEnd = extra + short(at + 30);
    let zip64 = extra;
    while (zip64 + 4 <= extraEnd && short(zip64) !== 1) zip64 += 4 + short(zip64 + 2);
    let widened = 0;
    const [size, packedSize, header] = [long(at + 24), long(at + 20), long(at + 42)].map((value) =>
      value === inZip64Field ? huge(zip64 + 4 + 8 * widened++) : value,
    );
    unclaimed -= packedSize;
    if (unclaimed < 0) throw new Error("The entries of the zip overlap");
    const name = bytes.subarray(at + 46, extra);
    // Names that are not UTF-8 are in the code page of DOS (appendix D).
    const path = tryDecoding("utf-8", name) ?? decoderFor("437")?.(name) ?? "";
    entries.push({
      path: path.replaceAll("\\", "/").replace(/^\//, ""),
      size,
      unpack() {
        const start = header + 30 + short(header + 26) + short(header + 28);
        const packed = bytes.subarray(start, start + packedSize);
        const unpacked = isStored ? packed : inflateExactly(Inflate, packed, size);
        if (unpacked.length !== size || crc32.buf(unpacked) >>> 0 !== checksum)
          throw new Error(`${path} fails its checksum`);
        return unpacked;
      },
    });
    at = extraEnd + short(at + 32);
  }
  return entries.filter(({ path }) => !path.endsWith("/"));
}
