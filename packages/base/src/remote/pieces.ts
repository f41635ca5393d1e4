/** The pieces of a job's remote files that are in memory, or on their way. */
import type { ByteRange } from "../source.ts";
import { type Hold, holdAll, NotYet } from "../waiting.ts";
import type { Network } from "./network.ts";

interface Piece extends ByteRange {
  bytes?: Uint8Array;
  ready: Promise<unknown>;
  holders: number;
  /** Whether it was named ahead. Such bytes are decoded at once, while a reader may keep any others. */
  isNamed?: boolean;
  /** Takes it from its file, and stops its request. */
  drop(): void;
}

/** A gap this small costs less than a request. */
const widestGap = 2 ** 16;
const largestMerged = 2 ** 22;
/** Enough that the head of a file, and the blocks along a border between parts, are fetched once. */
const mostIdleBytes = 2 ** 21;

/** The pieces that nobody holds. The oldest make room for the newest. */
export class IdlePieces {
  private readonly pieces = new Set<Piece>();
  private bytes = 0;
  private readonly free: Network["free"];

  constructor(free: Network["free"]) {
    this.free = free;
  }

  add(piece: Piece): void {
    this.pieces.add(piece);
    this.bytes += piece.length;
    for (const oldest of this.pieces) {
      if (this.bytes <= mostIdleBytes) return;
      this.remove(oldest);
      oldest.drop();
      if (oldest.isNamed && oldest.bytes) this.free?.(oldest.bytes);
    }
  }

  remove(piece: Piece): void {
    if (this.pieces.delete(piece)) this.bytes -= piece.length;
  }
}

/** As few ranges as serve, each of those given lying whole in one of them. */
function mergeRanges(ranges: readonly ByteRange[]): ByteRange[] {
  const merged: ByteRange[] = [];
  for (const { offset, length } of ranges.toSorted((a, b) => a.offset - b.offset)) {
    const last = merged.at(-1);
    const joined = last ? offset + length - last.offset : Infinity;
    if (last && joined <= last.length) continue;
    if (last && joined <= largestMerged && offset - last.offset - last.length <= widestGap)
      last.length = joined;
    else merged.push({ offset, length });
  }
  return merged;
}

type FetchRange = (range: ByteRange, signal: AbortSignal) => Promise<Uint8Array>;

/** One file's pieces. */
export class Pieces {
  private readonly file: { name: string; size: number };
  private readonly fetch: FetchRange;
  private readonly idle: IdlePieces;
  private readonly pieces = new Set<Piece>();
  /** Keeps the first bytes until they have been read, however many files are opened together. */
  private head?: Hold;
  private lastMissed: ByteRange = { offset: 0, length: 0 };

  constructor(file: { name: string; size: number }, fetch: FetchRange, idle: IdlePieces, head?: Uint8Array) {
    this.file = file;
    this.fetch = fetch;
    this.idle = idle;
    if (!head) return;
    const drop = (): void => void this.pieces.delete(piece);
    const piece = { offset: 0, length: head.length, bytes: head, ready: Promise.resolve(), holders: 0, drop };
    this.pieces.add(piece);
    this.head = this.holdPiece(piece);
  }

  readonly read = (offset: number, asked: number): Uint8Array => {
    const length = Math.min(asked, this.file.size - offset);
    if (length <= 0) return new Uint8Array(0);
    const piece = this.find({ offset, length });
    this.head?.release();
    this.head = undefined;
    if (!piece?.bytes) throw new NotYet(this.file.name, () => this.holdMissed({ offset, length }));
    return piece.bytes.subarray(offset - piece.offset, offset - piece.offset + length);
  };

  readonly hold = (ranges: readonly ByteRange[]): Hold => {
    const held = new Set<Piece>();
    const lacking = ranges.filter((range) => {
      const piece = this.find(range);
      if (piece) held.add(piece);
      return !piece;
    });
    for (const range of mergeRanges(lacking)) held.add(Object.assign(this.start(range), { isNamed: true }));
    return holdAll(Array.from(held, (piece) => this.holdPiece(piece)));
  };

  /** A piece that holds all of a range, and one that has arrived if there is any. */
  private find({ offset, length }: ByteRange): Piece | undefined {
    let found: Piece | undefined;
    for (const piece of this.pieces) {
      if (piece.offset > offset || piece.offset + piece.length < offset + length) continue;
      if (piece.bytes) return piece;
      found = piece;
    }
    return found;
  }

  /** A reader that goes straight on gets twice as much each time, so that it is seldom begun again. */
  private holdMissed(range: ByteRange): Hold {
    const coming = this.find(range);
    if (coming) return this.holdPiece(coming);
    const { offset } = range;
    const last = this.lastMissed;
    const follows = offset >= last.offset && offset <= last.offset + last.length + widestGap;
    const more = follows ? Math.min(2 * last.length, largestMerged) : 0;
    const length = Math.min(Math.max(range.length, widestGap, more), this.file.size - offset);
    this.lastMissed = { offset, length };
    return this.holdPiece(this.start(this.lastMissed));
  }

  private start(range: ByteRange): Piece {
    const request = new AbortController();
    const piece: Piece = {
      ...range,
      holders: 0,
      ready: this.fetch(range, request.signal).then((bytes) => {
        piece.bytes = bytes;
      }),
      drop: () => {
        this.pieces.delete(piece);
        if (!piece.bytes) request.abort();
      },
    };
    this.pieces.add(piece);
    return piece;
  }

  private holdPiece(piece: Piece): Hold {
    piece.holders++;
    this.idle.remove(piece);
    const release = (): void => {
      if (--piece.holders > 0) return;
      if (piece.bytes) this.idle.add(piece);
      else piece.drop();
    };
    return { ready: piece.ready, bytes: piece.length, release };
  }
}
