import { AreaframeError } from "@areaframe/base";
import { unzipSync, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { fixture, read } from "./testing/read.ts";

/** Set FUZZ_RUNS for a longer search. */
const runs = Number(process.env.FUZZ_RUNS ?? 150);

/** Marsaglia's xorshift, as whole numbers below a bound. */
function generator(seed) {
  let state = seed;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
}

function damage(original, below) {
  const bytes = original.slice();
  const at = below(bytes.length);
  const kind = below(5);
  if (kind === 0) return bytes.subarray(0, at);
  if (kind === 1) return bytes.copyWithin(at, below(bytes.length));
  // The largest variable-length integer of 31 bits.
  if (kind === 2) bytes.set([0xfe, 0xff, 0xff, 0xff, 0x07].slice(0, bytes.length - at), at);
  else
    for (let i = below(4); i >= 0; i--)
      bytes[below(bytes.length)] = kind === 3 ? below(256) : bytes[below(bytes.length)];
  return bytes;
}

/** All that can be read from the bytes, or nothing if they are refused. Any other error fails the test. */
async function outcome(bytes) {
  const refused = (error) => {
    if (!(error instanceof AreaframeError)) throw error;
  };
  const found = await read(bytes).catch(refused);
  if (!found) return undefined;
  const { table, records } = found;
  const uses = table.columnNames.flatMap((name) =>
    ["numbers", "labels", "flags"].map((method) => () => table[method](name)),
  );
  return [...uses, records].map((use) => {
    try {
      return use();
    } catch (error) {
      return refused(error);
    }
  });
}

const encode = (text) => new TextEncoder().encode(text);
const repeated = Array.from({ length: 200 }, (_, i) => (i % 50 < 20 ? null : i >> 5));

test.each([
  ...[
    "fields.csv",
    "arrow-gzip-v2.parquet",
    "arrow-delta.parquet",
    "polars-zstd.parquet",
    "duckdb.parquet",
  ].map((name) => [name, fixture(name)]),
  [
    "Parquet with long runs",
    new Uint8Array(
      parquetWriteBuffer({
        codec: "UNCOMPRESSED",
        columnData: [{ name: "y", type: "INT32", data: repeated }],
      }),
    ),
  ],
  [
    "CSV with a title and a foot",
    encode('Survey\r\n\r\narea;y\r\n"A;""1""";1.234,5\r\nB;2\r\nTotal;1.236,5\r\nNote: simulated\r\n'),
  ],
  [
    "JSON",
    encode('{"job":"count","rows":[{"a":"x","b":[1],"c":{"d":2}},{"a":null}],"details":{"format":1}}'),
  ],
  ["JSON Lines", encode('{"a":1,"b":"x"}\n{"a":2.5,"b":null}\n')],
])("damaged %s is read or refused, and never crashes", async (_, original) => {
  const below = generator(1);
  let refusals = 0;
  for (let run = 0; run < runs; run++) if (!(await outcome(damage(original, below)))) refusals++;
  expect(refusals).toBeGreaterThan(0);
});

test("a damaged workbook is refused or unchanged", async () => {
  const original = fixture("xlsxwriter.xlsx");
  const expected = await outcome(original);
  const below = generator(2);
  for (let run = 0; run < runs; run++) {
    const bytes = damage(original, below);
    // Without its signature it is no longer taken for a workbook.
    if (bytes.length < 4 || bytes.some((byte, i) => i < 4 && byte !== original[i])) continue;
    expect([undefined, expected]).toContainEqual(await outcome(bytes));
  }
});

test("damaged XML in a sound archive is read or refused", async () => {
  const parts = unzipSync(fixture("xlsxwriter.xlsx"), { filter: ({ name }) => !/theme|docProps/.test(name) });
  const paths = Object.keys(parts);
  const below = generator(3);
  let refusals = 0;
  for (let run = 0; run < runs; run++) {
    const path = paths[below(paths.length)];
    if (!(await outcome(zipSync({ ...parts, [path]: damage(parts[path], below) }, { level: 0 })))) refusals++;
  }
  expect(refusals).toBeGreaterThan(0);
});

test("every truncation of a workbook or a Parquet file is refused", async () => {
  for (const bytes of [fixture("gdal.xlsx"), fixture("duckdb.parquet")]) {
    for (let length = 0; length < bytes.length; length += 7)
      expect(await outcome(bytes.subarray(0, length))).toBeUndefined();
  }
});
