import type { Source } from "@areaframe/base";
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

export function digestOf(source: Source, host: Host): Promise<string> {
  const { reference } = source;
  if ("bytes" in reference) return sha256(reference.bytes);
  return host.digest?.(reference) ?? digestInPieces(piecesOf(source));
}
