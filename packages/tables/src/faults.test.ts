import { readFileSync } from "node:fs";
import { strToU8, unzipSync, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { decimalCell } from "./parquet/decimal.ts";
import { read, refusal } from "./testing/read.ts";
import { workbook } from "./testing/workbook.ts";

const fault = (path) => readFileSync(new URL(`../../../test/faults/${path}`, import.meta.url));
const formula = (value, more = "") => `<c${more}><f>A1</f><v>${value}</v></c>`;

/** The workbook with each part's path and text changed. */
function altered(bytes, change) {
  const parts = Object.entries(unzipSync(bytes)).map(([path, part]) =>
    change(path, new TextDecoder().decode(part)),
  );
  return zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, strToU8(xml)])));
}

const uncalculated = (sheet) =>
  altered(workbook([sheet]), (path, xml) => [
    path,
    xml.replace("</workbook>", '<calcPr fullCalcOnLoad="1"/></workbook>'),
  ]);

describe("a formula that was never calculated", () => {
  test("is refused where its writer saved 0, and only if its column is used", async () => {
    const bytes = fault("xlsx-placeholder-zero-formulas/sample.xlsx");
    const { message } = await refusal(bytes, (table) => table.numbers("ha"));
    expect(message).toMatch(/row 3, column "ha".*not been calculated/);
    const { table } = await read(bytes);
    expect([...table.numbers(table.columnNames[0])]).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test("is refused as empty text, and anywhere in an array's range", async () => {
    const rows = [
      ["a", "b", "c"],
      ['<c><f t="array" ref="A2:B3">X</f><v>0</v></c>', 0, 5],
      [0, 0, formula("", ' t="str"')],
    ];
    for (const column of ["b", "c"])
      await refusal(uncalculated({ rows }), (table) => table.optionalNumbers(column));
  });

  test("is told from saved values and typed zeros", async () => {
    const rows = [["y"], [formula(7)], [0]];
    expect((await read(uncalculated({ rows }))).numbers("y")).toEqual([7, 0]);
    const saved = await read(workbook([{ rows: [["y"], [formula(7)], [formula(0)]] }]));
    expect([saved.numbers("y"), saved.codes]).toEqual([[7, 0], []]);
    expect((await read(workbook([{ rows: [["y"], [formula(0)], [formula(0)]] }]))).codes).toEqual([
      "formulas-all-zero",
    ]);
  });
});

test("numbers stored as text are read as in CSV, in every format", async () => {
  const columns = { hectares: ["41,5", "73,56", "62,15", "56,77"], tonnes: ["517", "1.152", "1.015", "713"] };
  const json = JSON.stringify(columns.tonnes.map((tonnes, i) => ({ tonnes, hectares: columns.hectares[i] })));
  const parquet = parquetWriteBuffer({
    columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
  });
  for (const file of [
    fault("xlsx-thousands-points/sample.csv"),
    fault("xlsx-thousands-points/sample.xlsx"),
    json,
    parquet,
  ]) {
    expect((await read(file)).numbers("tonnes")).toEqual([517, 1152, 1015, 713]);
  }
  const alone = await read(workbook([{ rows: [["y"], [517], ["1.152"]] }]));
  expect([alone.numbers("y"), alone.codes]).toEqual([[517, 1.152], ["decimal-mark-assumed"]]);
});

test("a workbook's parts are found wherever they lie, and however their paths are spelt", async () => {
  expect((await read(fault("xlsx-root-workbook/plots.xlsx"))).numbers("wheat")).toEqual([12, 30, 18]);
  const bytes = altered(workbook([{ rows: [["crop"], ["&#x1F33D;&#127806; &amp;lt;"]] }]), (path, xml) => [
    path.replace("xl/", "My%20Book/").replaceAll("/", "\\"),
    xml.replaceAll("xl/", "my book/"),
  ]);
  expect((await read(bytes)).labels("crop")).toEqual(["🌽🌾 &lt;"]);
});

test("Parquet decimals are exact", async () => {
  expect((await read(fault("parquet-decimal-38-18/frame.parquet"))).labels("stratum").sort()).toEqual([
    "11",
    "2491",
  ]);
  expect(decimalCell(Uint8Array.of(0xff, 0x85), 2)).toBe(-1.23);
  expect(decimalCell(1n, 18)).toBe(1e-18);
  expect(decimalCell(1234567890123456789000n, 3)).toBe("1234567890123456789");
  expect(decimalCell(333333333333333333n, 18)).toBe("0.333333333333333333");
});

test.each([
  ["Alder", "Alder.", true],
  ["St. Clair", "St Clair", true],
  ["O'Brien", "O’Brien", true],
  ["Miami-Dade", "Miami Dade", true],
  ["A12", "Ａ１２", true],
  ["ｶﾅ", "カナ", true],
  ["Alder", "Al\u200bder", true],
  ["12", "12.", true],
  ["1.1", "11", false],
  ["1-12", "11-2", false],
  ["-1", "1", false],
  ["<5", ">5", false],
  ["?", "-", false],
])("%s and %s look alike: %s", async (first, second, areAlike) => {
  const { labels, codes } = await read(JSON.stringify([{ id: first }, { id: second }]));
  expect([labels("id"), codes]).toEqual([[first, second], areAlike ? ["identifier-spellings"] : []]);
});

test("a column that the job has not read is repeated as it was, unless it would then be misread", async () => {
  const commas = await read('photos,list,phone,y\n"101,102","1,2",612 345 678,"1,200.5"\n105,"3,4",+34,7\n');
  commas.numbers("y");
  expect(commas.records()).toEqual([
    { photos: "101,102", list: "1,2", phone: "612 345 678", y: 1200.5 },
    { photos: "105", list: "3,4", phone: "+34", y: 7 },
  ]);
  expect(commas.codes).toEqual([]);
  expect((await read("ha;t\n41,5;1.152\n")).records()).toEqual([{ ha: 41.5, t: 1152 }]);
  const unsure = await read("id;photos\na;101,102\n");
  expect([unsure.records(), unsure.codes]).toEqual([
    [{ id: "a", photos: "101,102" }],
    ["decimal-mark-assumed"],
  ]);
});

test("100 rows of titles or notes are passed over, and more are refused by that limit", async () => {
  const lines = (count, text) => Array.from({ length: count }, (_, i) => [`${text} ${i}`]);
  const table = [
    ["id", "y"],
    ["a", 1],
    ["b", 2],
  ];
  for (const write of [(rows) => rows.join("\n"), (rows) => workbook([{ rows }])]) {
    expect(
      (await read(write([...lines(100, "Title"), ...table, ...lines(100, "Note: number")]))).numbers("y"),
    ).toEqual([1, 2]);
    expect((await refusal(write([...lines(101, "Title"), ...table]))).message).toContain(
      "more than 100 rows above",
    );
    expect((await refusal(write([...table, ...lines(101, "Note: number")]))).message).toContain(
      "more than 100 rows of notes",
    );
  }
});

test("full-width digits are read, a fenced table is named, and a last record of totals is warned of", async () => {
  const wide = await read("id,y\na,１２５０．５\nb,－９９\nc,７\n", { missing: ["-99"] });
  expect([...wide.table.optionalNumbers("y")]).toEqual([1250.5, Number.NaN, 7]);
  expect((await refusal("```csv\nid,y\na,1\n```\n")).message).toContain("code fence");
  const { codes } = await read(
    JSON.stringify([
      { id: "a", y: 1 },
      { id: "b", y: 2 },
      { id: "Total", y: 3 },
    ]),
  );
  expect(codes).toEqual(["possible-totals-row"]);
});
