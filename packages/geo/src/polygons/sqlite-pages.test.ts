import { memorySource } from "@areaframe/base";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadSqlite } from "./load-sqlite.ts";
import { SqliteFile } from "./sqlite.ts";

const { Database } = await loadSqlite();

/** A file whose view "same" is read by SQLite itself, and gives the rows of its table "t". */
function fileOf(statements) {
  const database = new Database();
  database.run(`${statements}; CREATE VIEW same AS SELECT * FROM t`);
  const bytes = database.export();
  database.close();
  return memorySource({ name: "a.gpkg", bytes });
}

function rowsOf(source, table) {
  return SqliteFile.read(source, (file) => {
    const rows = [];
    const kept = (value) =>
      value instanceof Uint8Array ? { hex: Buffer.from(value).toString("hex") } : value;
    file.table(table).scan((row) => rows.push(row.map(kept)));
    return rows;
  });
}

const integer = fc
  .tuple(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.nat(63))
  .map(([n, by]) => n >> BigInt(by));
const hex = (bytes) => `x'${Buffer.from(bytes).toString("hex")}'`;
const literal = fc.oneof(
  integer.map(String),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc.string({ unit: "binary" }).map((text) => `CAST(${hex(text)} AS TEXT)`),
  fc.nat(9000).map((length) => hex(Uint8Array.from({ length }, (_, i) => i % 251))),
  fc.constantFrom("NULL", "0", "1", "''", "9e999", "CAST(x'610062' AS TEXT)", "CAST(x'efbbbf61ff' AS TEXT)"),
);

test.each([
  ["id INTEGER PRIMARY KEY, a, b REAL, c TEXT)", ""],
  ["a, b INTEGER, id integer, c, PRIMARY KEY (id DESC))", "ALTER TABLE t ADD d"],
  ["id, a, b, c)", "DELETE FROM t WHERE rowid % 3 = 0"],
  ["id INTEGER PRIMARY KEY, a, b, c)", "ALTER TABLE t ADD d DEFAULT 7"],
  ["id INTEGER PRIMARY KEY DESC, a, b, c)", ""],
  ["a, id INTEGER PRIMARY KEY, b, c) WITHOUT ROWID", ""],
])("a table of (%s gives the rows that SQLite gives, after %j", async (columns, change) => {
  const rows = fc.uniqueArray(fc.tuple(integer, literal, literal, literal), {
    minLength: 60,
    selector: ([id]) => id,
  });
  const setting = fc.constantFrom(
    ...["page_size = 512", "page_size = 4096", "page_size = 65536", "auto_vacuum = 1", "encoding = 'UTF-16'"],
  );
  const agrees = async (values, pragma) => {
    const insert = `INSERT INTO t (id, a, b, c) VALUES ${values.map((row) => `(${row})`)}`;
    const source = fileOf(`PRAGMA ${pragma}; CREATE TABLE t (${columns}; ${insert}; ${change}`);
    const expected = await rowsOf(source, "same");
    expect(expected.length).toBeGreaterThan(30);
    expect(await rowsOf(source, "t")).toEqual(expected);
  };
  await fc.assert(fc.asyncProperty(rows, setting, agrees), { seed: 1, numRuns: 15, endOnFailure: true });
});

const numbers = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20000)";
const large = () => fileOf(`CREATE TABLE t (a); ${numbers} INSERT INTO t SELECT zeroblob(i % 200) FROM n`);

test.each(["t", "same"])("%s is read with no more than a little of the file in hand", async (table) => {
  const source = large();
  let longest = 0;
  const read = (offset, length) => {
    longest = Math.max(longest, length);
    return source.read(offset, length);
  };
  expect(await rowsOf({ ...source, read }, table)).toHaveLength(20_000);
  expect(longest).toBeLessThan(source.size / 10);
});

test.each([
  ["that is zeroed", (bytes, page) => bytes.fill(0, page(9), page(10))],
  ["that repeats another", (bytes, page) => bytes.copyWithin(page(9), page(8), page(9))],
  ["that is its own child", (bytes, page) => bytes.set([0, 0, 0, 2], page(2) + 8)],
  ["whose child is past the end", (bytes, page) => bytes.set([1, 0, 0, 0], page(2) + 8)],
])("a page %s is refused", async (_, damage) => {
  const source = large();
  damage(source.reference.bytes, (number) => 4096 * (number - 1));
  await expect(rowsOf(source, "t")).rejects.toThrow("a.gpkg is damaged or cut short");
});
