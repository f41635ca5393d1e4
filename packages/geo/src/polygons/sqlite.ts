/**
 * Reads whole tables from an SQLite file, by "Database File Format" (sqlite.org/fileformat2.html).
 * SQLite itself, as WebAssembly, cannot be loaded in a Worker within its size limit, and starts too slowly for a command.
 */
import { damaged, viewOf } from "./files.ts";
import { parseColumns } from "./sqlite-columns.ts";

/** An integer too long for a number is given as text. */
export type SqlValue = string | number | Uint8Array | null;

export interface SqlTable {
  columns: string[];
  /** Visits each row in the order of its key. */
  scan(visit: (row: SqlValue[]) => void): void;
}

const interiorPage = 5;
const leafPage = 13;
const deepestTree = 40;
/** The bytes of an integer, by its serial type. */
const integerSizes = [0, 1, 2, 3, 4, 6, 8];

/** A place in some bytes, from which variable-length integers are read. */
class Cursor {
  readonly bytes: Uint8Array;
  at: number;

  constructor(bytes: Uint8Array, at: number) {
    this.bytes = bytes;
    this.at = at;
  }

  /** Exact up to 2^53. */
  varint(): number {
    let value = 0;
    for (let i = 0; i < 8; i++) {
      if (this.at >= this.bytes.length) throw new RangeError("A number runs past the end.");
      const byte = this.bytes[this.at++];
      value = value * 128 + (byte & 127);
      if (byte < 128) return value;
    }
    return value * 256 + this.bytes[this.at++];
  }

  /** A row's key, which is signed and may be too long for a number. */
  key(): number | string {
    const start = this.at;
    const value = this.varint();
    if (Number.isSafeInteger(value)) return value;
    const digits = this.bytes.subarray(start, this.at);
    const exact = digits.reduce(
      (sum, byte, i) => (i < 8 ? (sum << 7n) + BigInt(byte & 127) : (sum << 8n) + BigInt(byte)),
      0n,
    );
    return numberOrText(BigInt.asIntN(64, exact));
  }
}

function numberOrText(value: bigint): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

export class SqliteFile {
  private readonly name: string;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly pageSize: number;
  private readonly usableSize: number;
  private readonly decoder: TextDecoder;
  /** The rows of sqlite_schema: type, name, table, root page and SQL. */
  private readonly schema: SqlValue[][] = [];

  constructor(name: string, bytes: Uint8Array) {
    if (bytes.length < 512) throw damaged(name, "it has no first page");
    this.name = name;
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.pageSize = this.view.getUint16(16) === 1 ? 65536 : this.view.getUint16(16);
    this.usableSize = this.pageSize - bytes[20];
    if (this.usableSize < 480) throw damaged(name, "its page size is impossible");
    this.decoder = new TextDecoder(["utf-8", "utf-8", "utf-16le", "utf-16be"][bytes[59] & 3]);
    this.scan(1, (row) => this.schema.push(row));
  }

  /** An ordinary table; `undefined` for a view, a virtual table or a name that is not there. */
  table(name: string): SqlTable | undefined {
    const entry = this.schema.find(
      (row) => row[0] === "table" && String(row[1]).toLowerCase() === name.toLowerCase(),
    );
    const [, , , root, sql] = entry ?? [];
    const columns = root ? parseColumns(String(sql)) : undefined;
    if (!columns) return undefined;
    return {
      columns: columns.map((column) => column.name),
      scan: (visit) =>
        this.scan(Number(root), (row, key) =>
          // A row that is older than a column lacks it.
          visit(columns.map(({ isKey, fallback }, i) => (isKey ? key : i < row.length ? row[i] : fallback))),
        ),
    };
  }

  private scan(root: number, visit: (row: SqlValue[], key: number | string) => void): void {
    const { bytes, view, pageSize } = this;
    // No page or byte belongs to two rows, so a damaged file can cause neither a loop nor more work than its size.
    const seen = new Uint8Array(Math.floor(bytes.length / pageSize) + 1);
    const claim = (page: number): number => {
      if (page < 1 || seen[page] !== 0) throw damaged(this.name, `page ${page} is missing or used twice`);
      seen[page] = 1;
      return (page - 1) * pageSize;
    };
    let unread = bytes.length;
    const walk = (page: number, depth: number): void => {
      const start = claim(page);
      const header = page === 1 ? 100 : start;
      const isLeaf = bytes[header] === leafPage;
      if (depth > deepestTree || !(isLeaf || bytes[header] === interiorPage))
        throw damaged(this.name, `page ${page} is not part of a table`);
      for (let cell = 0, cells = view.getUint16(header + 3); cell < cells; cell++) {
        const at = start + view.getUint16(header + (isLeaf ? 8 : 12) + 2 * cell);
        if (isLeaf) {
          const cursor = new Cursor(bytes, at);
          const size = cursor.varint();
          const key = cursor.key();
          unread -= size + 2;
          if (!(unread >= 0)) throw damaged(this.name, `page ${page} has a row that is longer than the file`);
          visit(this.record(this.payload(cursor.at, size, claim)), key);
        } else walk(view.getUint32(at), depth + 1);
      }
      if (!isLeaf) walk(view.getUint32(header + 8), depth + 1);
    };
    try {
      walk(root, 0);
    } catch (error) {
      throw error instanceof RangeError ? damaged(this.name, "a row runs past its end") : error;
    }
  }

  /** A row's bytes, joined with those that spilled onto overflow pages. */
  private payload(at: number, size: number, claim: (page: number) => number): Uint8Array {
    const { bytes, view, usableSize } = this;
    const mostLocal = usableSize - 35;
    if (size <= mostLocal) return bytes.subarray(at, at + size);
    const leastLocal = Math.floor(((usableSize - 12) * 32) / 255) - 23;
    const fitted = leastLocal + ((size - leastLocal) % (usableSize - 4));
    let filled = fitted <= mostLocal ? fitted : leastLocal;
    const payload = new Uint8Array(size);
    payload.set(bytes.subarray(at, at + filled));
    for (let link = at + filled; filled < size; filled += usableSize - 4) {
      link = claim(view.getUint32(link));
      payload.set(bytes.subarray(link + 4, link + 4 + Math.min(usableSize - 4, size - filled)), filled);
    }
    return payload;
  }

  private record(payload: Uint8Array): SqlValue[] {
    const header = new Cursor(payload, 0);
    const headerEnd = header.varint();
    const values: SqlValue[] = [];
    for (let at = headerEnd; header.at < headerEnd; ) {
      const type = header.varint();
      const size = type >= 12 ? Math.floor((type - 12) / 2) : type === 7 ? 8 : (integerSizes[type] ?? 0);
      if (!(at + size <= payload.length)) throw new RangeError("A value runs past the end.");
      values.push(this.value(type, payload, at, size));
      at += size;
    }
    return values;
  }

  private value(type: number, payload: Uint8Array, at: number, size: number): SqlValue {
    if (type >= 12) {
      const bytes = payload.subarray(at, at + size);
      return type % 2 ? this.decoder.decode(bytes) : bytes;
    }
    if (size === 0) return type === 8 || type === 9 ? type - 8 : null;
    if (type === 7) return viewOf(payload).getFloat64(at);
    if (type === 6) return numberOrText(viewOf(payload).getBigInt64(at));
    let integer = payload[at] > 127 ? -1 : 0;
    for (let i = at; i < at + size; i++) integer = integer * 256 + payload[i];
    return integer;
  }
}
