import { AreaframeError } from "./error.ts";
import { countOf } from "./text.ts";

/** Holds the bytes of a file until it is saved. On a disk, it takes no memory. */
export interface Spool {
  /** It may keep the bytes, so do not change them. */
  write(bytes: Uint8Array): void;
  /** All that was written. A piece holds only until the next is taken. */
  pieces(): Iterable<Uint8Array>;
}

export function memorySpool(mostBytes = Infinity): Spool {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const write = (bytes: Uint8Array): void => {
    size += bytes.length;
    pieces.push(bytes);
    if (size <= mostBytes) return;
    const message = `The file would have more than ${countOf(mostBytes, "byte")}, which is the limit here. Give smaller areas, or use the command line.`;
    throw new AreaframeError("limit", message);
  };
  return { write, pieces: () => pieces };
}

/** A file that a job makes, in pieces that can be taken again. */
export interface MadeFile extends Iterable<Uint8Array> {
  /** By what is added to its name: the text of each file that goes beside it, or null for one that would be stale. */
  sidecars?: Record<string, string | null>;
}

export function wholeFile(file: Iterable<Uint8Array>): Uint8Array<ArrayBuffer> {
  const pieces = Array.from(file, (piece) => piece.slice());
  const bytes = new Uint8Array(pieces.reduce((size, { length }) => size + length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}
