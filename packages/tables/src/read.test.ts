import { gzipSync, strToU8, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { fixture, read, refusal } from "./testing/read.ts";
import { rowsXml, workbook } from "./testing/workbook.ts";

// The rows of fixtures/fields.csv.
const fields = [
  ["Doña Ana", "35013", 1234.5, 13717, true, "2024-05-17"],
  ["Autauga", "01001", 12.25, 136, false, "2024-06-02"],
  ["Baldwin, north", "01003", 0, 0, true, "2024-06-13"],
  ["De Witt", "17039", -3.125, 2048, false, "2024-07-01"],
  ["Story", "19169", 20456.75, 227297, true, "2024-07-21"],
];
const names = ["county", "fips", "hectares", "pixels", "initial", "visited"];
const records = fields.map((row) => Object.fromEntries(row.map((value, i) => [names[i], value])));
const useY = (table) => table.numbers("y");

test.each([
  ...["fields.csv", "xlsxwriter.xlsx", "openpyxl.xlsx", "gdal.xlsx"].map((name) => [name, fixture(name)]),
  ...["arrow-snappy", "arrow-gzip-v2", "arrow-delta", "arrow-decimal", "polars-zstd", "duckdb"].map(
    (name) => [name, fixture(`${name}.parquet`)],
  ),
  ["JSON records", JSON.stringify(records, null, 2)],
  ["JSON Lines", records.map((record) => `${JSON.stringify(record)}\r\n\r\n`).join("")],
  ["JSON in an envelope", JSON.stringify({ count: 5, data: records })],
  [
    "GeoJSON",
    JSON.stringify({ type: "FeatureCollection", features: records.map((properties) => ({ properties })) }),
  ],
])("%s gives the same table, whatever the file is called", async (_, contents) => {
  const { table, labels, numbers, codes } = await read(contents);
  const columns = [
    labels("county"),
    labels("fips"),
    numbers("hectares"),
    numbers("pixels"),
    [...table.flags("initial")].map(Boolean),
    labels("visited"),
  ];
  expect(columns).toEqual(names.map((_name, i) => fields.map((row) => row[i])));
  expect(codes).toEqual([]);
});

test.each([
  [[0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1], /old Excel workbook.*Save it as \.xlsx/],
  [gzipSync(strToU8("y\n1\n")), /gzip.*Unpack it/],
  [zipSync({ "content.xml": strToU8("<a/>") }), /\.ods/],
  [zipSync({ "sample.csv": strToU8("y\n1\n") }), /zip archive.*Unpack it/],
  ["<html><table><tr><td>1</td></tr></table></html>", /web page/],
  [[1, 2, 0, 0, 0, 3], /not plain text/],
  [fixture("arrow-brotli.parquet"), /BROTLI.*Save it with Snappy/],
  ["", /is empty/],
  ["area,y\n", /header but no rows/],
  ["[]", /no rows/],
  ["[[1, 2]]", /record 1: a list is not a record/],
  ['{"y": [1, 2]}', /no list of records/],
  ['{"a": [{}], "b": [{}]}', /several lists of records, "a" and "b"/],
  ['[{"y": NaN}]', /not valid JSON.*Write null/],
  ['// saved today\n[{"y": 1}]', /comment/],
  ['{"y": 1}\n{"y": 2}\n\n{"y": 3,}\n', /line 4, is not valid JSON/],
  ['{"job": "count", "rows": [], "details": {"format": 2}}', /newer areaframe/],
])("what is not a table is named, with the way out (%#)", async (contents, message) => {
  expect((await refusal(contents, (table) => table.labels("county"))).message).toMatch(message);
});

test.each([
  ["r\u00edo", "ri\u0301o"],
  ["ri\u0301o", "r\u00edo"],
])(
  "an accent is the same however it is stored, and the first spelling is kept (%#)",
  async (first, second) => {
    const { labels, codes } = await read(`area,y\n${first},1\n${second},2\n`);
    expect([labels("area"), codes]).toEqual([[first, first], []]);
  },
);

describe("xlsx", () => {
  const rows = [
    ["area", "y"],
    ["A", 1],
    ["B", 2],
  ];

  test("finds the table under a title, and names the sheet's own rows", async () => {
    const xml = `${rowsXml([["Corn survey"], [], [null, "area", "y"], [null, "A", 1]])}<row r="9"><c r="B9"><v>2</v></c><c r="C9" t="e"><v>#DIV/0!</v></c></row>`;
    expect((await refusal(workbook([{ xml }]), useY)).message).toMatch(
      /^t, row 9, column "y": "#DIV\/0!" is a missing value/,
    );
  });

  test("reads a cell as its user sees it", async () => {
    const strings = "<si><r><t>R&amp;</t></r><r><t>D_x0021_</t></r><rPh><t>sound</t></rPh></si>";
    const cells = [
      '<c t="s"><v>0</v></c>',
      '<c s="2"><v>1001</v></c>',
      '<c s="1"><v>45429</v></c>',
      '<c s="3"><f>1+1.5</f><v>2.5</v></c>',
    ];
    const { table } = await read(workbook([{ rows: [["name", "fips", "y", "days"], cells] }], strings));
    expect(table.record(0)).toEqual({ name: "R&D!", fips: "01001", y: "2024-05-17", days: 2.5 });
    expect(() => useY(table)).toThrow(/not a number/);
  });

  test("does not take a formula that was never calculated for an empty cell", async () => {
    const contents = workbook([{ rows: [...rows, ["C", "<c><f>B2*2</f><v/></c>"]] }]);
    expect((await refusal(contents, (table) => table.optionalNumbers("y"))).message).toMatch(
      /row 4.*formula with no saved value/,
    );
  });

  test("warns of hidden rows and of a row of totals", async () => {
    const xml = rowsXml([...rows, ["Total", 3]]).replace(/(?<=<\/row>)<row>/, '<row hidden="1">');
    const { numbers, codes } = await read(workbook([{ xml }]));
    expect([numbers("y"), codes]).toEqual([
      [1, 2],
      ["hidden-rows-read", "totals-row-skipped"],
    ]);
  });

  test("says which of several sheets it read, and obeys --sheet", async () => {
    const sheets = [
      { name: "Old", state: "hidden", rows },
      { name: "Notes", rows: [["About"], ["text"]] },
      { name: "Data", rows },
    ];
    const contents = workbook(sheets);
    expect((await read(contents)).messages).toEqual([
      expect.stringMatching(/"Notes", was read, and not "Data"/),
    ]);
    expect((await refusal(contents, useY)).message).toMatch(/"Data", which --sheet chooses/);
    const chosen = await read(contents, { sheet: "data" });
    expect([chosen.numbers("y"), chosen.codes]).toEqual([[1, 2], []]);
    expect((await refusal(contents, useY, { sheet: "Date" })).message).toMatch(/Did you mean "Data"/);
    expect((await read(workbook([{ name: "Empty", rows: [] }, { rows }]))).codes).toEqual([]);
  });

  test("holds only the filled cells, however far apart", async () => {
    const xml = `${rowsXml(rows)}<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>`;
    expect((await refusal(workbook([{ xml }]), useY)).place.row).toBe(1048576);
  });
});

test("Parquet keeps long integers, short floats and nulls, and refuses a nested column when it is used", async () => {
  const columnData = [
    { name: "id", type: "INT64", data: [2n ** 60n + 1n, 7n] },
    { name: "y", type: "FLOAT", data: [0.1, null] },
    { name: "tags", type: "JSON", data: [[1], [2]] },
  ];
  const { table, labels } = await read(parquetWriteBuffer({ columnData }));
  expect([labels("id"), [...table.optionalNumbers("y")]]).toEqual([
    ["1152921504606846977", "7"],
    [0.1, Number.NaN],
  ]);
  expect(() => labels("tags")).toThrow(/row 1, column "tags".*is a list/);
});

describe("limits", () => {
  const values = Array.from({ length: 2000 }, () => 1);
  const files = {
    csv: `y\n${values.join("\n")}`,
    json: JSON.stringify(values.map((y) => ({ y }))),
    jsonLines: values.map((y) => JSON.stringify({ y })).join("\n"),
    xlsx: workbook([{ rows: [["y"], ...values.map((y) => [y])] }]),
    parquet: parquetWriteBuffer({ columnData: [{ name: "y", type: "INT32", data: values }] }),
  };

  test.each(Object.keys(files))("%s may have as many rows as allowed, and no more", async (format) => {
    expect((await read(files[format], { maxRows: 2000 })).numbers("y")).toEqual(values);
    for (const maxRows of [10, 1999]) {
      expect(await refusal(files[format], useY, { maxRows })).toMatchObject({
        code: "limit",
        message: expect.stringMatching(/more than [\d,]+ rows/),
      });
    }
  });

  test.each(["xlsx", "parquet"])("a small %s file may not unpack past the limit", async (format) => {
    expect(files[format].byteLength).toBeLessThan(10_000);
    const { code, message } = await refusal(files[format], useY, { maxUnpackedBytes: 10_000 });
    expect([code, message]).toEqual(["limit", expect.stringMatching(/unpacks to more than 10,000 bytes/)]);
  });

  test("a workbook that understates its size is damaged", async () => {
    const bytes = Buffer.from(files.xlsx);
    bytes.writeUInt32LE(100, bytes.lastIndexOf("PK\x01\x02") + 24);
    expect((await refusal(bytes)).message).toMatch(/damaged/);
  });

  test("a Parquet footer that claims lists it does not hold is damaged, and takes no memory", async () => {
    // Each five bytes open a list of 33 million lists.
    const footer = [0x19, ...Array.from({ length: 30 }, () => [0xf9, 0xfe, 0xff, 0xff, 0x0f]).flat()];
    const bytes = [...strToU8("PAR1\x15"), ...footer, footer.length, 0, 0, 0, ...strToU8("PAR1")];
    expect((await refusal(bytes)).message).toMatch(/damaged or incomplete Parquet/);
  });

  test("too many columns or cells are refused", async () => {
    const keyed = (count) => JSON.stringify(Array.from({ length: count }, (_, i) => ({ [`c${i}`]: 1 })));
    for (const contents of [
      "a,".repeat(20_000),
      keyed(20_000),
      workbook([{ xml: '<row><c r="XFE1"><v>1</v></c></row>' }]),
    ]) {
      expect((await refusal(contents)).message).toMatch(/more than 16,384 columns/);
    }
    expect((await refusal(keyed(2000), undefined, { maxRows: 2000 })).message).toMatch(
      /more than 1,000,000 cells/,
    );
  });
});
