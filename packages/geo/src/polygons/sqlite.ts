/** Reads whole tables and views of an SQLite file, with sql.js. */
import { AreaframeError, printable, type Source } from "@areaframe/base";
import type { Database } from "sql.js";
import { loadSqlite } from "#sqlite";
import { damaged } from "./files.ts";
import { type PlainTable, rangeReader, type SqlValue, scanPages } from "./sqlite-pages.ts";

export type { SqlValue };

export interface SqlTable {
  /** Whether its rows lie in the file. Those of a view, or with a generated column, are computed by the file's own SQL. */
  isStored: boolean;
  columns: string[];
  /** Visits each row; those of a table in the order of its key. A blob may hold only during its visit. */
  scan(visit: (row: SqlValue[]) => void): void;
}

/** A stored table that gives this many times the file's bytes shares pages between rows, as only a damaged one does. */
const mostGrowth = 20;
/** How `PRAGMA table_xinfo` marks a column that is computed on reading. */
const generatedColumn = 2;

function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A column's value, with an integer that a number would round as text. This is faster than BigInt for all. */
function exactly(column: string): string {
  const value = quoted(column);
  const isLong = `typeof(${value}) = 'integer' AND ${value} NOT BETWEEN ${Number.MIN_SAFE_INTEGER} AND ${Number.MAX_SAFE_INTEGER}`;
  return `iif(${isLong}, CAST(${value} AS TEXT), ${value})`;
}

/**
 * Stands in for the file's bytes, so that they are never all in memory. sql.js keeps a `slice` of what it is given
 * as the contents of a file of its own, and reads that through `subarray` alone.
 */
function pagesOf(source: Source): Uint8Array {
  const pages = { length: source.size, slice: (): object => pages, subarray: rangeReader(source) };
  return pages as unknown as Uint8Array;
}

export class SqliteFile {
  private readonly name: string;
  private readonly source: Source;
  private readonly database: Database;

  private constructor(source: Source, database: Database) {
    this.name = source.name;
    this.source = source;
    this.database = database;
  }

  /** Opens the file for as long as `use` runs. */
  static async read<Value>(source: Source, use: (file: SqliteFile) => Value): Promise<Value> {
    const { name } = source;
    const sqlite = await loadSqlite();
    if (!sqlite) {
      const message = `${name} is a GeoPackage, which is not read in a browser. Convert the layer with "ogr2ogr out.shp.zip FILE LAYER", or use the areaframe command or "areaframe serve".`;
      throw new AreaframeError("input", message, { file: name });
    }
    const file = new SqliteFile(source, new sqlite.Database(pagesOf(source)));
    try {
      for (const setting of ["query_only", "cell_size_check"]) file.rows(`PRAGMA ${setting} = ON`);
      return use(file);
    } finally {
      file.database.close();
    }
  }

  /** A table or view, if there is one of this name. Nothing of it is computed until it is scanned. */
  table(name: string): SqlTable | undefined {
    const listing =
      "SELECT type, sql, rootpage FROM sqlite_schema WHERE type IN ('table', 'view') AND name = ? COLLATE NOCASE";
    const [entry] = this.rows(listing, [name]);
    if (!entry) return undefined;
    const isTable = entry[0] === "table" && /^CREATE TABLE\b/i.test(String(entry[1]));
    const describe = (): SqlValue[][] => this.rows(`PRAGMA table_xinfo(${quoted(name)})`);
    const isStored = isTable && describe().every((column) => column[6] !== generatedColumn);
    const columns = (): string[] => describe().map((column) => String(column[1]));
    return {
      isStored,
      get columns() {
        return columns();
      },
      scan: (visit) => {
        let unread = isStored ? mostGrowth * this.source.size : Infinity;
        const counted = (row: SqlValue[]): void => {
          for (const value of row)
            unread -= typeof value === "number" || value === null ? 1 : value.length + 1;
          if (unread < 0) throw damaged(this.name, "its rows are longer than the file");
          visit(row);
        };
        const query = `SELECT ${columns().map(exactly)} FROM ${quoted(name)}${isTable ? " NOT INDEXED" : ""}`;
        const plain = isStored && this.plainTable(name, Number(entry[2]), describe());
        if (plain) scanPages(this.source, plain, counted);
        else this.each(query, [], counted);
      },
    };
  }

  /** How to read a stored table from its pages, if that needs nothing of SQL. `columns` are from `table_xinfo`. */
  private plainTable(name: string, rootPage: number, columns: SqlValue[][]): PlainTable | undefined {
    const isUtf8 = this.rows("PRAGMA encoding")[0][0] === "UTF-8";
    const needsSql = columns.some(([, , , , byDefault, , hidden]) => byDefault !== null || hidden !== 0);
    // A primary key has an index unless it is the row id.
    const hasOtherKey = this.rows(`PRAGMA index_list(${quoted(name)})`).some((index) => index[3] === "pk");
    if (!isUtf8 || needsSql || hasOtherKey) return undefined;
    return {
      rootPage,
      columnCount: columns.length,
      keyColumn: columns.findIndex((column) => column[5] !== 0),
    };
  }

  private rows(query: string, values: string[] = []): SqlValue[][] {
    const rows: SqlValue[][] = [];
    this.each(query, values, (row) => rows.push(row));
    return rows;
  }

  private each(query: string, values: string[], visit: (row: SqlValue[]) => void): void {
    const statement = this.guarded(() => this.database.prepare(query, values));
    const step = (): boolean => statement.step();
    while (this.guarded(step)) visit(statement.get());
    statement.free();
  }

  private guarded<Value>(action: () => Value): Value {
    try {
      return action();
    } catch (error) {
      if (error instanceof AreaframeError) throw error;
      const problem = printable(String((error as Error).message ?? error).slice(0, 200));
      if (!/^no such (function|module)/.test(problem)) throw damaged(this.name, `SQLite says "${problem}"`);
      const message = `${this.name} needs an extension of SQLite (${problem}). Copy the layer with: ogr2ogr out.gpkg FILE LAYER`;
      throw new AreaframeError("input", message, { file: this.name });
    }
  }
}
