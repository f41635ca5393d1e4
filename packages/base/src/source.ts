/** A file's contents in memory, with the name that messages use and whose ending hints at the format. */
export interface InputFile {
  name: string;
  bytes: Uint8Array;
}

/** Plain data from which another thread or machine opens the same source. */
export type SourceReference = InputFile | { name: string; path: string; size: number; modified: number };

/** Bytes that can be read in pieces: a file on disk, or one in memory. */
export interface Source {
  readonly name: string;
  readonly size: number;
  readonly reference: SourceReference;
  /** Up to `length` bytes, fewer at the end of the file. Do not write to them. They may be put in `scratch`. */
  read(offset: number, length: number, scratch?: Uint8Array): Uint8Array;
  /** The file of this name in the same folder or upload, such as a shapefile's .dbf, in any letter case. */
  sibling(fileName: string): Source | undefined;
}

/** The last part of a path. */
export function fileNameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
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
