/** The files of a zip archive. zip.js checks each one's size and checksum, which fflate's reader does not. */
import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from "@zip.js/zip.js/lib/zip-core-custom.js";

export interface ZipEntry {
  /** With forward slashes, and none at the start. */
  path: string;
  /** The size that the archive states. Unpacking never passes it, so a limit can be checked beforehand. */
  size: number;
  unpack(): Promise<Uint8Array>;
}

/** It and `unpack` throw if the archive is damaged, has a password, or has a compression other than deflate. */
export async function zipEntries(archive: Uint8Array): Promise<ZipEntry[]> {
  const reader = new ZipReader(new Uint8ArrayReader(archive), { checkCrc32: true, useWebWorkers: false });
  // Nothing is written to disk, so no name can do harm.
  const entries = await reader.getEntries({ filenameValidation: "tolerant" });
  if (entries.reduce((sum, { compressedSize }) => sum + compressedSize, 0) > archive.length)
    throw new Error("The entries of the zip overlap.");
  return entries
    .filter((entry) => !entry.directory)
    .map((entry) => ({
      path: entry.filename.replaceAll("\\", "/").replace(/^\//, ""),
      size: entry.uncompressedSize,
      unpack: () => entry.getData(new Uint8ArrayWriter()),
    }));
}
