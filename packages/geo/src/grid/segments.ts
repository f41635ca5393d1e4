/** From the pieces into which borders cut the squares, to segments that are no slivers. */
import { groupBy } from "@areaframe/base";
import Flatbush from "flatbush";
import { ranksOf } from "../zonal/cells.ts";

/** A square's part of one area and one stratum. The stratum is −1 for land in none. */
export interface Piece {
  area: number;
  stratum: number;
  row: number;
  column: number;
}

/** With its ground area, in squares. */
export interface SizedPiece extends Piece {
  size: number;
}

/** A segment has more than this much of a square, wherever its area and stratum have that much. */
const leastSize = 0.5;
/** Scattered pieces do not join a segment that they would make larger than this, while they have another choice. */
const mostSize = 1.5;
/** A stratum's whole part of an area is a sliver below this. */
const sliverSize = 0.25;

/** Finds, among some pieces, those nearest to a square. */
class Nearby {
  private readonly members: number[];
  private readonly index: Flatbush;

  constructor(pieces: readonly Piece[], members: number[]) {
    this.members = members;
    this.index = new Flatbush(members.length);
    for (const member of members) this.index.add(pieces[member].column, pieces[member].row);
    this.index.finish();
  }

  find({ column, row }: Piece, passes: (piece: number) => boolean, most = 1, reach = Infinity): number[] {
    const { members } = this;
    return this.index.neighbors(column, row, most, reach, (i) => passes(members[i])).map((i) => members[i]);
  }
}

/**
 * Gathers pieces into segments. A piece with over half of its square founds one. A smaller piece joins the smallest
 * segment beside it in its area and stratum, or failing that the nearest pieces of those. No segment crosses an area.
 */
export class Segments {
  /** In the order of their areas, rows and columns. Each stands at a square of which it holds a piece. */
  readonly list: SizedPiece[];
  /** For each piece, its place in `list`. */
  readonly ofPiece: Int32Array;
  /** How many segments stand at the square of another, as all of their own were taken. */
  sharedSquares = 0;
  private readonly pieces: readonly SizedPiece[];
  private readonly columns: number;
  private readonly byArea: Map<number, number[]>;
  /** The pieces in the order of their squares. A list for each square would take many times the memory. */
  private bySquare?: Int32Array;
  private readonly nearby = new Map<number, Nearby>();
  private readonly taken = new Set<number>();

  constructor(pieces: readonly SizedPiece[], columns: number) {
    this.pieces = pieces;
    this.columns = columns;
    this.list = [];
    this.ofPiece = new Int32Array(pieces.length).fill(-1);
    this.byArea = groupBy(pieces.keys(), (piece) => pieces[piece].area);
    for (let piece = 0; piece < pieces.length; piece++)
      if (pieces[piece].size > leastSize && this.isFree(piece)) this.found([piece]);
    for (const members of this.byArea.values()) this.gatherArea(members);
    this.sort();
  }

  private find(wanted: Piece): number | undefined {
    const { pieces } = this;
    const squareAt = (piece: number): number => this.squareOf(pieces[piece]);
    this.bySquare ??= Int32Array.from(pieces.keys()).sort((a, b) => squareAt(a) - squareAt(b) || a - b);
    const { bySquare } = this;
    const square = this.squareOf(wanted);
    let [low, high] = [0, bySquare.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (squareAt(bySquare[middle]) < square) low = middle + 1;
      else high = middle;
    }
    for (; low < bySquare.length && squareAt(bySquare[low]) === square; low++)
      if (pieces[bySquare[low]].area === wanted.area && pieces[bySquare[low]].stratum === wanted.stratum)
        return bySquare[low];
    return undefined;
  }

  /** The segment of any piece. One that held no pixel goes with its nearest fellow; −1 if its whole area held none. */
  holding(piece: Piece): number {
    if (!this.byArea.has(piece.area)) return -1;
    const known = this.find(piece);
    if (known !== undefined) return this.ofPiece[known];
    const nearby = this.nearbyIn(piece.area);
    const isAlike = (other: number): boolean => this.pieces[other].stratum === piece.stratum;
    const found = nearby.find(piece, isAlike, 1, 1.5)[0] ?? nearby.find(piece, () => true)[0];
    return this.ofPiece[found];
  }

  private nearbyIn(area: number): Nearby {
    if (!this.nearby.has(area))
      this.nearby.set(area, new Nearby(this.pieces, this.byArea.get(area) as number[]));
    return this.nearby.get(area) as Nearby;
  }

  private gatherArea(members: number[]): void {
    const { pieces, ofPiece } = this;
    if (members.every((piece) => ofPiece[piece] >= 0)) return;
    const strata = Array.from(groupBy(members, (piece) => pieces[piece].stratum).values(), (own) => ({
      own,
      size: this.sizeOf(own),
      isStratum: pieces[own[0]].stratum >= 0,
    })).sort((a, b) => Number(b.isStratum) - Number(a.isStratum) || b.size - a.size);
    const [first] = strata;
    for (const { own, size, isStratum } of strata)
      if (own === first.own || (isStratum && size >= sliverSize)) this.gatherStratum(own);
    // What is left are slivers of a stratum, and the edges of land in none.
    const isPlaced = (piece: number): boolean => ofPiece[piece] >= 0;
    for (const piece of members.filter((member) => !isPlaced(member)))
      this.join([piece], ofPiece[this.nearbyIn(pieces[piece].area).find(pieces[piece], isPlaced)[0]]);
  }

  private gatherStratum(members: number[]): void {
    const { pieces, ofPiece, list } = this;
    const small = members
      .filter((piece) => ofPiece[piece] < 0)
      .sort((a, b) => pieces[b].size - pieces[a].size);
    if (small.length === 0) return;
    const nearby = new Nearby(pieces, members);
    const isFounder = (piece: number): boolean => ofPiece[piece] >= 0 && pieces[piece].size > leastSize;
    for (const piece of small) {
      const beside = nearby.find(pieces[piece], isFounder, 4, 1).map((other) => ofPiece[other]);
      if (beside.length)
        this.join(
          [piece],
          beside.reduce((a, b) => (list[b].size < list[a].size ? b : a)),
        );
    }
    for (const piece of small) if (ofPiece[piece] < 0) this.grow(piece, nearby);
  }

  /** Adds the nearest loose pieces to this one, until they are enough for a segment, or meet one with room. */
  private grow(seed: number, nearby: Nearby): void {
    const { pieces, ofPiece, list } = this;
    const own = new Set([seed]);
    let size = pieces[seed].size;
    while (size <= leastSize) {
      const mayJoin = (piece: number): boolean =>
        ofPiece[piece] < 0 ? !own.has(piece) : list[ofPiece[piece]].size + size <= mostSize;
      const next =
        nearby.find(pieces[seed], mayJoin)[0] ?? nearby.find(pieces[seed], (piece) => ofPiece[piece] >= 0)[0];
      if (next === undefined) break;
      if (ofPiece[next] >= 0) {
        this.join(own, ofPiece[next]);
        return;
      }
      own.add(next);
      size += pieces[next].size;
    }
    this.found([...own]);
  }

  private found(own: number[]): void {
    const free = own.find((piece) => this.isFree(piece));
    if (free === undefined) this.sharedSquares++;
    const { area, stratum, row, column } = this.pieces[free ?? own[0]];
    this.taken.add(this.squareOf(this.pieces[free ?? own[0]]));
    this.join(own, this.list.push({ area, stratum, row, column, size: 0 }) - 1);
  }

  private join(own: Iterable<number>, segment: number): void {
    for (const piece of own) {
      this.ofPiece[piece] = segment;
      this.list[segment].size += this.pieces[piece].size;
    }
  }

  private isFree(piece: number): boolean {
    return !this.taken.has(this.squareOf(this.pieces[piece]));
  }

  private squareOf({ row, column }: Piece): number {
    return row * this.columns + column;
  }

  private sizeOf(own: number[]): number {
    return own.reduce((total, piece) => total + this.pieces[piece].size, 0);
  }

  private sort(): void {
    const before = this.list.slice();
    const ranks = ranksOf(
      before.length,
      (a, b) => before[a].area - before[b].area || this.squareOf(before[a]) - this.squareOf(before[b]),
    );
    for (let segment = 0; segment < ranks.length; segment++) this.list[ranks[segment]] = before[segment];
    for (let piece = 0; piece < this.ofPiece.length; piece++)
      this.ofPiece[piece] = ranks[this.ofPiece[piece]];
  }
}
