/** The checks of a reply, so that no bytes are used but those asked for, of the version first seen. */
import type { RemoteReference } from "../source.ts";
import { quote } from "../text.ts";
import { changed, Setback, statusFault, unreadable } from "./faults.ts";
import type { Reply } from "./network.ts";

export type Version = Pick<RemoteReference, "etag" | "lastModified">;

/** An ETag as it is compared and recorded. Azure quotes it in some replies, and not in others. */
export function plainTag(etag: string): string {
  return etag.replace(/^(W\/)?"(.*)"$/, "$2");
}

export function versionOf(reply: Reply): Version {
  const [etag, lastModified] = [reply.header("etag"), reply.header("last-modified")];
  return { ...(etag && { etag }), ...(lastModified && { lastModified }) };
}

function differs(first: Version, now: Version): boolean {
  if (first.etag && now.etag) return plainTag(first.etag) !== plainTag(now.etag);
  return Boolean(first.lastModified && now.lastModified) && first.lastModified !== now.lastModified;
}

export interface Asked {
  name: string;
  offset: number;
  /** Infinity for all that follows. */
  length: number;
  /** What the file's first reply said, unless this is the first. */
  known?: Version & { size: number };
}

/** The bytes in the reply's body and in the whole file. A server that ignores ranges may tell neither. */
export function checkReply(reply: Reply, asked: Asked): { length?: number; size?: number } {
  const { name, offset, known } = asked;
  const { status } = reply;
  if (known && (status === 412 || status === 416)) throw changed(name);
  if (status === 416) return { length: 0, size: 0 };
  if (status !== 200 && status !== 206) throw statusFault(name, status, reply.header("retry-after"));
  const encoding = reply.header("content-encoding") ?? "identity";
  if (!/^(identity)?$/i.test(encoding)) {
    const cause = `the server sends it encoded as ${quote(encoding)}, so its bytes cannot be checked`;
    throw unreadable(name, cause, "Download it, and give the file.");
  }
  if (known && differs(known, versionOf(reply))) throw changed(name);
  if (status === 200) {
    if (known) throw new Setback("the server sent the whole file in place of a part");
    const stated = reply.header("content-length") ?? "";
    return /^\d+$/.test(stated) ? { length: Number(stated), size: Number(stated) } : {};
  }
  const range = reply.header("content-range") ?? "";
  const [first, last, size] = (/^bytes (\d+)-(\d+)\/(\d+)$/i.exec(range) ?? []).slice(1).map(Number);
  if (size === undefined) throw new Setback(`the server gave the range ${quote(range)}, which has no size`);
  if (known && size !== known.size) throw changed(name);
  const end = Math.min(size, offset + asked.length);
  if (first !== offset || last !== end - 1)
    throw new Setback(`the server sent bytes ${first} to ${last}, and not ${offset} to ${end - 1}`);
  return { length: end - offset, size };
}
