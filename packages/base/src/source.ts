import type { Hold } from "./waiting.ts";

/** A file's contents in memory, with the name that messages use and whose ending hints at the format. */
export interface InputFile {
  name: string;
  bytes: Uint8Array;
}

/** One version of a file at an address. */
export interface RemoteReference {
  name: string;
  /** With its password and signature, so it is never shown or saved. */
  address: string;
  size: number;
  etag?: string;
  lastModified?: string;
  isRedirected?: boolean;
  /** All of it, if it came in one reply. */
  bytes?: Uint8Array;
}

export interface ByteRange {
  offset: number;
  length: number;
}

/** Plain data from which another thread or machine opens the same source. */
export type SourceReference =
  InputFile | RemoteReference | { name: string; path: string; size: number; modified: number };

/** Bytes that can be read in pieces: a file on disk, in memory or at an address. The last may throw `NotYet`. */
export interface Source {
  readonly name: string;
  readonly size: number;
  readonly reference: SourceReference;
  /** Up to `length` bytes, fewer at the end of the file. Do not write to them. They may be put in `scratch`. */
  read(offset: number, length: number, scratch?: Uint8Array): Uint8Array;
  /** Only where reads may have to wait: starts to fetch these ranges, each of which can then be read. */
  hold?(ranges: readonly ByteRange[]): Hold;
  /** The file of this name in the same folder or upload, such as a shapefile's .dbf, in any letter case. */
  sibling(fileName: string): Source | undefined;
}

/** The last part of a path. */
export function fileNameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** All of a path before its last part, with the closing slash. It may be empty. */
export function folderOf(path: string): string {
  return path.slice(0, path.length - fileNameOf(path).length);
}

export function memorySource(file: InputFile, siblings: readonly InputFile[] = []): Source {
  return {
    name: file.name,
    size: file.bytes.length,
    reference: file,
    read: (offset, length) => file.bytes.subarray(offset, offset + length),
    sibling(fileName) {
      const found = siblings.find(({ name }) => fileNameOf(name).toLowerCase() === fileName.toLowerCase());
      return found && memorySource(found, siblings);
    },
  };
}
