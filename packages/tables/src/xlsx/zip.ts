/**
 * The entries of a zip archive (PKWARE's APPNOTE, section 4.3). fflate's own reader checks neither sizes nor
 * checksums, so one changed byte could pass as another number.
 */
import { Inflate } from "fflate";
import { crc32 } from "../crc32.ts";
import { inflateExactly } from "../inflate.ts";

export interface ZipEntry {
  size: number;
  unpack(): Uint8Array;
}

const signatures = { end: 0x06054b50, zip64Locator: 0x07064b50, entry: 0x02014b50 };
const inZip64Field = 0xffffffff;

/** The entries by their path in lower case. It throws if the archive is damaged. */
export function zipEntries(bytes: Uint8Array): Map<string, ZipEntry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getUint32(at, true);
  const huge = (at: number): number => Number(view.getBigUint64(at, true));

  let end = bytes.length - 22;
  while (long(end) !== signatures.end) end--;
  const isZip64 = end >= 20 && long(end - 20) === signatures.zip64Locator;
  const count = isZip64 ? huge(huge(end - 12) + 32) : short(end + 10);
  let at = isZip64 ? huge(huge(end - 12) + 48) : long(end + 16);

  const entries = new Map<string, ZipEntry>();
  const decoder = new TextDecoder();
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
    const path = decoder.decode(bytes.subarray(at + 46, extra));
    entries.set(path.replaceAll("\\", "/").replace(/^\//, "").toLowerCase(), {
      size,
      unpack() {
        const start = header + 30 + short(header + 26) + short(header + 28);
        const packed = bytes.subarray(start, start + packedSize);
        const unpacked = isStored ? packed : inflateExactly(Inflate, packed, size);
        if (unpacked.length !== size || crc32(unpacked) !== checksum)
          throw new Error(`${path} fails its checksum`);
        return unpacked;
      },
    });
    at = extraEnd + short(at + 32);
  }
  return entries;
}
