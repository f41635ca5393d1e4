/**
 * The rows of a plain table, straight from its pages ("Database File Format" at sqlite.org, sections 1.6 and 2.1).
 * sql.js takes several times as long, as it calls WebAssembly twice for each value and copies each blob.
 */
import type { Source } from "@areaframe/base";
import { damaged, viewOf } from "./files.ts";

/** An integer too long for a number is given as text. */
export type SqlValue = string | number | Uint8Array | null;

/** A table with row ids, in UTF-8, that stores each of its columns and has no defaults for them. */
export interface PlainTable {
  rootPage: number;
  columnCount: number;
  /** The column that stands for the row id, or −1. */
  keyColumn: number;
}

/** Pages are asked for one at a time, and mostly the next. */
const bytesReadAhead = 2 ** 17;
const interiorPage = 5;
const leafPage = 13;
/** As in SQLite itself. */
const deepestTree = 20;
/** The bytes of a value of each serial type below those of blobs and text. */
const valueSizes = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0];
const decoder = new TextDecoder();

/** Returns the function that gives a range of the file. The bytes hold until its next call. */
export function rangeReader(source: Source): (start: number, end: number) => Uint8Array {
  const scratch = new Uint8Array(bytesReadAhead);
  let held: Uint8Array = scratch.subarray(0, 0);
  let heldStart = 0;
  return (start, end) => {
    if (start < heldStart || end > heldStart + held.length) {
      const isOnward = start >= heldStart && start < heldStart + held.length + bytesReadAhead;
      held = source.read(start, Math.max(end - start, isOnward ? bytesReadAhead : 0), scratch);
      heldStart = start;
      if (held.length < end - start) throw damaged(source.name, "a page lies past its end");
    }
    return held.subarray(start - heldStart, end - heldStart);
  };
}

function plainInteger(value: bigint): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** Reads on through some bytes. It throws a RangeError past their end. */
class Cursor {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  at = 0;
  private readonly texts = Array<string>(256).fill("");

  constructor(size: number) {
    this.bytes = new Uint8Array(size);
    this.view = viewOf(this.bytes);
  }

  /** It is exact up to 2⁵³. */
  varint(): number {
    let value = 0;
    for (let i = 0; i < 8; i++) {
      const byte = this.view.getUint8(this.at++);
      value = value * 128 + (byte & 127);
      if (byte < 128) return value;
    }
    return value * 256 + this.view.getUint8(this.at++);
  }

  rowId(): number | string {
    const start = this.at;
    const value = this.varint();
    if (Number.isSafeInteger(value)) return value;
    const exact = this.bytes
      .subarray(start, this.at)
      .reduce((sum, byte, i) => (i < 8 ? sum * 128n + BigInt(byte & 127) : sum * 256n + BigInt(byte)), 0n);
    return plainInteger(BigInt.asIntN(64, exact));
  }

  valueAt(at: number, type: number, size: number): SqlValue {
    const { bytes, view } = this;
    if (type >= 12) return type % 2 === 0 ? bytes.subarray(at, at + size) : this.textAt(at, size);
    if (type === 7) return Number.isNaN(view.getFloat64(at)) ? null : view.getFloat64(at);
    if (type === 6) return plainInteger(view.getBigInt64(at));
    if (size === 0) return type === 0 ? null : type - 8;
    let value = view.getInt8(at);
    for (let i = 1; i < size; i++) value = value * 256 + bytes[at + i];
    return value;
  }

  /** Most text in a large layer is one of a few short names, which are then decoded and held only once. */
  private textAt(at: number, size: number): string {
    const { bytes, texts } = this;
    let slot = 0;
    for (let i = 0; i < size && i < 16; i++) slot = (31 * slot + bytes[at + i]) & (texts.length - 1);
    const known = texts[slot];
    let same = 0;
    while (same < known.length && known.charCodeAt(same) === bytes[at + same]) same++;
    if (same === size && known.length === size) return known;
    const text = decoder.decode(bytes.subarray(at, at + size));
    // Only in ASCII is each byte the code of a character.
    if (text.length === size) texts[slot] = text;
    return text;
  }
}

class TableScan {
  private readonly read: ReturnType<typeof rangeReader>;
  private readonly table: PlainTable;
  private readonly visit: (row: SqlValue[]) => void;
  private readonly pageSize: number;
  /** The bytes of a page that extensions have not reserved. */
  private readonly usable: number;
  /** The page in hand at each depth of the tree. */
  private readonly pages: Cursor[] = [];
  private longRow = new Cursor(0);
  /** A sound table has no page twice. */
  private pagesLeft: number;
  private lastId = -Infinity;

  constructor(source: Source, table: PlainTable, visit: (row: SqlValue[]) => void) {
    this.read = rangeReader(source);
    this.table = table;
    this.visit = visit;
    const header = viewOf(this.read(0, 100));
    this.pageSize = header.getUint16(16) === 1 ? 2 ** 16 : header.getUint16(16);
    this.usable = this.pageSize - header.getUint8(20);
    this.pagesLeft = source.size / this.pageSize;
  }

  scan(number: number, depth: number): void {
    if (depth > deepestTree) throw new RangeError();
    this.pages[depth] ??= new Cursor(this.usable);
    const page = this.pages[depth];
    const { bytes, view } = page;
    bytes.set(this.page(number));
    const isLeaf = bytes[0] === leafPage;
    if (!isLeaf && bytes[0] !== interiorPage) throw new RangeError();
    const firstPointer = isLeaf ? 8 : 12;
    const pointersEnd = firstPointer + 2 * view.getUint16(3);
    for (let pointer = firstPointer; pointer < pointersEnd; pointer += 2) {
      page.at = view.getUint16(pointer);
      if (page.at < pointersEnd) throw new RangeError();
      if (isLeaf) this.visit(this.row(page));
      else this.scan(view.getUint32(page.at), depth + 1);
    }
    if (!isLeaf) this.scan(view.getUint32(8), depth + 1);
  }

  private page(number: number): Uint8Array {
    if (!(number > 1) || --this.pagesLeft < 0) throw new RangeError();
    const start = (number - 1) * this.pageSize;
    return this.read(start, start + this.usable);
  }

  private row(page: Cursor): SqlValue[] {
    const size = page.varint();
    const id = page.rowId();
    if (typeof id === "number" && id <= this.lastId) throw new RangeError();
    if (typeof id === "number") this.lastId = id;
    const record = size > this.usable - 35 ? this.gather(page, size) : page;
    const start = record.at;
    const end = start + size;
    const typesEnd = start + record.varint();
    if (end > record.bytes.length || typesEnd > end) throw new RangeError();
    const row: SqlValue[] = [];
    let at = typesEnd;
    for (let column = 0; column < this.table.columnCount; column++) {
      // A row that is older than a column has no value for it.
      const type = record.at < typesEnd ? record.varint() : 0;
      const length = type >= 12 ? Math.floor((type - 12) / 2) : valueSizes[type];
      if (!(at + length <= end)) throw new RangeError();
      row.push(column === this.table.keyColumn ? id : record.valueAt(at, type, length));
      at += length;
    }
    if (record.at > typesEnd || (record.at === typesEnd && at !== end)) throw new RangeError();
    return row;
  }

  /** Joins the start of a row, on its leaf, to the rest, on a list of overflow pages. */
  private gather(page: Cursor, size: number): Cursor {
    const { usable } = this;
    const least = Math.floor(((usable - 12) * 32) / 255) - 23;
    const fitting = least + ((size - least) % (usable - 4));
    const local = fitting <= usable - 35 ? fitting : least;
    if (size > (this.pagesLeft + 1) * usable) throw new RangeError();
    if (size > this.longRow.bytes.length) this.longRow = new Cursor(Math.ceil(1.25 * size));
    const { bytes } = this.longRow;
    bytes.set(page.bytes.subarray(page.at, page.at + local));
    for (
      let filled = local, next = page.view.getUint32(page.at + local);
      filled < size;
      filled += usable - 4
    ) {
      const overflow = this.page(next);
      bytes.set(overflow.subarray(4, 4 + size - filled), filled);
      next = viewOf(overflow).getUint32(0);
    }
    this.longRow.at = 0;
    return this.longRow;
  }
}

/** Visits the rows in the order of their ids. A blob holds only during its visit. */
export function scanPages(source: Source, table: PlainTable, visit: (row: SqlValue[]) => void): void {
  let isVisiting = false;
  const watched = (row: SqlValue[]): void => {
    isVisiting = true;
    visit(row);
    isVisiting = false;
  };
  try {
    new TableScan(source, table, watched).scan(table.rootPage, 0);
  } catch (error) {
    if (isVisiting || !(error instanceof RangeError)) throw error;
    throw damaged(source.name, "a page of a table is malformed");
  }
}
