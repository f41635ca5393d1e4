import { describe, expect, test } from "vitest";
import { tableFromRecords } from "./read.ts";
import { labelsOf, read, refusal, warningLog } from "./testing/read.ts";
import { rowsToCsv } from "./write/index.ts";

const column = (values, delimiter = ",") =>
  `id${delimiter}y\n${values.map((value, i) => `u${i}${delimiter}"${value}"\n`).join("")}`;
const useY = (table) => table.numbers("y");

describe("numbers", () => {
  test("take signs, exponents and any usual grouping", async () => {
    const written = [
      "+5",
      "−2.5",
      ".5",
      "1e3",
      "1.5E-2",
      "007",
      "1,234,567",
      "12,34,567",
      "1'234.5",
      "1 234",
    ];
    expect((await read(column(written))).numbers("y")).toEqual([
      5, -2.5, 0.5, 1000, 0.015, 7, 1234567, 1234567, 1234.5, 1234,
    ]);
  });

  test.each([
    "0x10",
    "0b1",
    "Infinity",
    "1e999",
    "12 ha",
    "12%",
    "1_000",
    "1,23,4",
    "1.2.3",
    "1 2",
    "-",
    "TRUE",
    "2024-05-17",
  ])("%s is refused with its place", async (value) => {
    const { message, place } = await refusal(column(["1", value]), useY);
    expect(message).toContain(`t, line 3, column "y": "${value}" is not a number`);
    expect(place).toEqual({ file: "t", row: 3, column: "y", value });
  });

  test.each([
    [",", ["1,234", "2.5"], undefined, 1234, 0],
    [",", ["1,234", "2,5"], undefined, 1.234, 0],
    [",", ["1,234", "25"], undefined, 1234, 1],
    [",", ["1,234", "25"], "point", 1234, 0],
    [",", ["1,234", "25"], "comma", 1.234, 0],
    [",", ["1.234", "25"], undefined, 1.234, 0],
    [",", ["1.234", "25"], "comma", 1.234, 1],
    [";", ["1.234", "2,5"], undefined, 1234, 0],
    [";", ["1.234", "0.125"], undefined, 1.234, 0],
    [";", ["1.234", "25"], "comma", 1234, 0],
    [";", ["1.234", "2.5"], "comma", 1.234, 1],
    ["\t", ["1.234", "25"], undefined, 1.234, 1],
  ])(
    "between %j, %j with --decimal %s starts with %d and gives %d warnings",
    async (delimiter, values, decimal, value, warnings) => {
      const { numbers, codes } = await read(column(values, delimiter), { decimal });
      expect([numbers("y")[0], codes.length]).toEqual([value, warnings]);
    },
  );

  test("other columns of numbers settle the mark, but lists and text do not", async () => {
    expect((await read("x;y\n2,5;1.234\n")).numbers("y")).toEqual([1234]);
    expect((await refusal("x;y\n2,5;1.234\nnone;5\n", useY)).message).toMatch(
      /1.234 \(--decimal point\) or 1234/,
    );
    expect((await refusal('classes,y\n"1,5",1.234\n', useY)).message).toMatch(/--decimal/);
  });

  test("two marks in one column are refused, with both lines", async () => {
    expect((await refusal("id;y\na;1.5\nb;2,5\n", useY)).message).toMatch(/line 3.*"2,5".*"1.5" in line 2/);
  });

  test("a selection reads as the whole column does, and keeps its line numbers", async () => {
    const { table } = await read("id;y\na;2,5\n\nb;1.234\nc;none\n");
    expect([...table.select([1]).numbers("y")]).toEqual([1234]);
    expect(table.select([2, 1]).select([1]).rowNumber(0)).toBe(4);
  });
});

describe("missing values", () => {
  test.each(["", "NA", "n/a", "NaN", "NULL", ".", "(D)", "(Z)", "(NA)", "#N/A", "#DIV/0!"])(
    "%j is named, or dropped and counted",
    async (mark) => {
      const contents = column(["1", mark, "3"]);
      expect((await refusal(contents, useY)).message).toMatch(
        /line 3, column "y".*missing value.*--drop-missing/,
      );
      expect((await refusal(contents, (table) => table.labels("y"))).place.row).toBe(3);
      const { table, warn, messages } = await read(contents);
      expect([...table.withoutMissing(["id", "y"], warn).numbers("y")]).toEqual([1, 3]);
      expect(messages).toEqual(['t: dropped 1 row with missing values in "y" (line 3).']);
    },
  );

  test("a withheld value is not taken for an unobserved one in silence", async () => {
    const { table, messages } = await read(column(["1", "", "NA", "(D)"]));
    expect([...table.optionalNumbers("y")]).toEqual([1, Number.NaN, Number.NaN, Number.NaN]);
    expect(messages).toEqual([expect.stringMatching(/line 5.*"\(D\)" was read as an empty cell\./)]);
  });

  test("NA among two-letter codes is Namibia, and the province of Nan is no NaN", async () => {
    const { table, labels, warn, codes } = await read(column(["ZA", "NA", "BW"]));
    expect([labels("y"), codes]).toEqual([["ZA", "NA", "BW"], ["na-read-as-code"]]);
    expect(table.withoutMissing(["y"], warn).rowCount).toBe(3);
    expect((await read(column(["Nan", "None"]))).labels("y")).toEqual(["Nan", "None"]);
  });

  test("dropping every row is an error", async () => {
    expect((await refusal(column(["NA"]), (table) => table.withoutMissing(["y"], () => {}))).message).toMatch(
      /no rows left/,
    );
  });
});

test("1, TRUE, yes and Y are all true", async () => {
  const { table } = await read(column(["1", "TRUE", "yes", "Y", "1.0", "0", "False", "no", "N"]));
  expect([...table.flags("y")]).toEqual([1, 1, 1, 1, 1, 0, 0, 0, 0]);
  expect((await refusal(column(["2"]), (other) => other.flags("y"))).message).toMatch(/neither yes nor no/);
});

describe("columns", () => {
  test("a misspelt one brings the nearest names", async () => {
    expect((await refusal("area,hectares\nA,1\n", (table) => table.numbers("hectars"))).message).toMatch(
      /Did you mean "hectares"\?/,
    );
  });

  test("a repeated name is a fault only when used, and both columns are kept", async () => {
    const { table, numbers } = await read("x,y,y,n,N\n1,2,3,4,5\n");
    expect([numbers("x"), numbers("n"), numbers("N")]).toEqual([[1], [4], [5]]);
    expect(table.record(0)).toEqual({ x: 1, y: 2, "y (2)": 3, n: 4, N: 5 });
    expect(() => numbers("y")).toThrow(/2 columns named "y"/);
  });

  test("may have any name", async () => {
    const { table, labels } = await read("__proto__,constructor\n__proto__,toString\n");
    expect(labels("__proto__")).toEqual(["__proto__"]);
    expect(JSON.stringify(table.record(0))).toBe('{"__proto__":"__proto__","constructor":"toString"}');
  });
});

test.each([
  [["01001", "1001"], "identifier-spellings"],
  [["7", "7.0"], "identifier-spellings"],
  [["Story", "STORY"], "identifier-spellings"],
  [["Do\u00f1a Ana", "Don\u0303a\u00a0Ana"], "identifier-spellings"],
  [["1.70317E+14", "5"], "identifier-rounded"],
])("the labels %j are kept as they are, with a warning", async (values, code) => {
  const { labels, codes } = await read(column(values));
  expect([labels("y"), codes]).toEqual([values, [code]]);
});

test("a message spells out a terminal escape", async () => {
  expect((await refusal(column(["\x1b[2J"]), useY)).message).toContain('"\\x1b[2J"');
});

test("a record keeps zeros and digits, and its numbers read back whichever rows are drawn", async () => {
  const { records } = await read(
    "fips;plot;ha;pixels;note\n01001;1,10;1,234;1.234;1,5 km\n17039;1,1;2,5;12;\n",
  );
  expect(records()).toEqual([
    { fips: "01001", plot: "1.10", ha: 1.234, pixels: 1234, note: "1,5 km" },
    { fips: "17039", plot: "1.1", ha: 2.5, pixels: 12, note: null },
  ]);
  const again = await read(rowsToCsv(records().slice(0, 1)));
  expect([again.labels("fips"), again.numbers("ha"), again.numbers("pixels")]).toEqual([
    ["01001"],
    [1.234],
    [1234],
  ]);
});

describe("records in memory", () => {
  const { warn } = warningLog();

  test("have the union of their keys as columns", () => {
    const table = tableFromRecords("sample", [{ id: 7 }, { id: " 01 ", y: "2.5" }, { id: 8n, y: 3 }], {
      warn,
    });
    expect([labelsOf(table, "id"), [...table.optionalNumbers("y")]]).toEqual([
      ["7", "01", "8"],
      [Number.NaN, 2.5, 3],
    ]);
    expect(() => table.numbers("y")).toThrow(/^sample, record 1, column "y"/);
  });

  test("refuse a nested value only when its column is used", () => {
    const table = tableFromRecords("zones", [{ id: "A", tags: [1] }, null], { warn, rowNoun: "feature" });
    expect(table.record(0)).toEqual({ id: "A", tags: "[1]" });
    expect(() => table.labels("tags")).toThrow(/feature 1, column "tags": "\[1\]" is a list/);
    expect(() => table.numbers("tags")).toThrow(/is a list/);
    expect(() => table.labels("id")).toThrow(/feature 2.*missing/);
  });

  test("refuse what is no record, no number, or no exact identifier", () => {
    expect(() => tableFromRecords("sample", [{}, [1]], { warn })).toThrow(/record 2: a list is not a record/);
    expect(() => tableFromRecords("sample", [null], { warn })).toThrow(/record 1/);
    expect(() => tableFromRecords("sample", [], { warn }).numbers("y")).toThrow(/no rows/);
    const table = tableFromRecords("sample", [{ id: 2 ** 60, y: Infinity, flag: true }], { warn });
    expect(() => table.labels("id")).toThrow(/Store it as text/);
    expect(() => table.numbers("y")).toThrow(/not a number/);
    expect(() => table.numbers("flag")).toThrow(/not a number/);
  });
});

test("declared values are missing among numbers and labels, however they are written", async () => {
  const text = "id;y\na;1,5\nb;Refused\nc;-99\nd;-99,0\ne;-99,000\nrefused;2\ng;-990\n";
  const { table, codes, warn } = await read(text, { missing: ["refused", "-99"] });
  expect([...table.withoutMissing(["id", "y"], warn).numbers("y")]).toEqual([1.5, -990]);
  expect([...table.optionalNumbers("y")]).toEqual([1.5, NaN, NaN, NaN, NaN, 2, -990]);
  expect(codes).toEqual(["rows-dropped", "missing-read-as-empty"]);
  expect(() => table.numbers("y")).toThrow('"Refused" is a missing value');
  expect(() => table.labels("id")).toThrow('"refused" is a missing value');
  expect(table.record(1).y).toBe("Refused");
  expect((await refusal(text, (plain) => plain.numbers("y"))).message).toContain("--missing");
});
