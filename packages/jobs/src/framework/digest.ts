import type { RemoteReference, Source } from "@areaframe/base";
import { plainTag } from "@areaframe/base/remote";
import type { Host } from "./host.ts";

const pieceBytes = 2 ** 22;

function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The platform's SHA-256 takes no pieces and no shared memory, and a page that is not served securely lacks it. */
async function digestInPieces(pieces: Iterable<Uint8Array>): Promise<string> {
  const hash = (await import("@noble/hashes/sha2.js")).sha256.create();
  for (const piece of pieces) hash.update(piece);
  return hexOf(hash.digest());
}

/** The SHA-256 of some bytes, or of text in UTF-8, in hexadecimal. */
export async function sha256(data: Uint8Array | string): Promise<string> {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  if (!crypto.subtle || !(bytes.buffer instanceof ArrayBuffer)) return digestInPieces([bytes]);
  return hexOf(new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>)));
}

function* piecesOf(source: Source): Generator<Uint8Array> {
  for (let at = 0; at < source.size; at += pieceBytes) yield source.read(at, pieceBytes);
}

/** What a remote file is known by: its ETag, or else its date. Its server may give neither. */
export function versionOf({
  etag,
  lastModified,
}: RemoteReference): Pick<RemoteReference, "etag" | "lastModified"> {
  return etag ? { etag: plainTag(etag) } : lastModified ? { lastModified } : {};
}

/** The SHA-256 of a file, or of a remote one's size and version. Designs hold it, so how it is made may never change. */
export function digestOf(source: Source, host: Host): Promise<string> {
  const { reference } = source;
  if ("address" in reference) {
    const { etag, lastModified = "" } = versionOf(reference);
    const version = etag ?? lastModified;
    return sha256((!version && reference.bytes) || `${reference.size} ${version}`);
  }
  if ("bytes" in reference) return sha256(reference.bytes);
  return host.digest?.(reference) ?? digestInPieces(piecesOf(source));
}
