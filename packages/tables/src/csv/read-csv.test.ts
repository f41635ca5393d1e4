import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { read, refusal } from "../testing/read.ts";
import { scanCsv } from "./scan.ts";

const clean = "area,y\nŠibenik,1234.5\nB,7\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("a file as it is really saved reads as the clean one", () => {
  test.each([
    ["a byte-order mark", `\ufeff${clean}`],
    ["UTF-16", utf16(`\ufeff${clean}`)],
    ["big-endian UTF-16", utf16(`\ufeff${clean}`).swap16()],
    ["UTF-16 with no mark", utf16(clean)],
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["CR, and the end-of-file mark of DOS", `${clean.replaceAll("\n", "\r")}\x1a`],
    ["no last line break", clean.trim()],
    ["semicolons and decimal commas", "area;y\nŠibenik;1234,5\nB;7\n"],
    ["semicolons and thousands points", "area;y\nŠibenik;1.234,5\nB;7\n"],
    ["semicolons and decimal points", clean.replaceAll(",", ";")],
    ["a comma in every line of a semicolon file", "area;y;size, ha\nŠibenik;1234,5;1\nB;7,0;2\n"],
    ["tabs", clean.replaceAll(",", "\t")],
    ["bars", clean.replaceAll(",", "|")],
    ["a declared delimiter", "sep=:\narea:y\nŠibenik:1234.5\nB:7\n"],
    ["thousands commas", 'area,y\nŠibenik,"1,234.5"\nB,7\n'],
    ["thousands spaces", "area;y\nŠibenik;1\u202f234,5\nB;7\n"],
    ["a title", `Corn survey\n${clean}`],
    ["a title padded by a spreadsheet", `Corn survey,\n,\n${clean}`],
    ["a title with a comma", `Corn survey, second visit\n\n${clean}`],
    ["comments", `# Corn, by area\n# second visit\n${clean}`],
    ["blank rows", "\n\narea,y\n\nŠibenik,1234.5\n,\n  \nB,7\n\n\n"],
    ["padded cells", ' area , y \n "Šibenik " , 1234.5\u00a0\nB,\t7\n'],
    ["other letter case in the header", clean.replace("area,y", "AREA,Y")],
    ["R's row names", '"","area","y"\n"1","Šibenik",1234.5\n"2","B",7\n'],
    ["a delimiter at the end of each row", "area,y\nŠibenik,1234.5,\nB,7,\n"],
    ["an empty first column", ",area,y\n,Šibenik,1234.5\n,B,7\n"],
    ["text kept by a formula", 'area,y\n="Šibenik",1234.5\n"=""B""",7\n'],
  ])("%s", async (_, contents) => {
    const { labels, numbers, codes } = await read(contents);
    expect([labels("area"), numbers("y"), codes]).toEqual([["Šibenik", "B"], [1234.5, 7], []]);
  });
});

describe("encodings", () => {
  // Š is 0x8A in Windows-1252 and 1250, and a control character in Latin-1; 0xE8 is è in one and č in the other.
  const legacy = Buffer.from("area,y\n\x8aibenik,1\nPore\xe8,2\n", "latin1");

  test("Windows-1252 is assumed with a warning that shows a word", async () => {
    const { labels, messages } = await read(legacy);
    expect(labels("area")).toEqual(["Šibenik", "Poreè"]);
    expect(messages).toEqual([expect.stringMatching(/"Šibenik" in line 2.*--encoding/)]);
  });

  test("--encoding names the code page, and spares a file that is UTF-8", async () => {
    const named = await read(legacy, { encoding: "windows-1250" });
    expect([named.labels("area"), named.codes]).toEqual([["Šibenik", "Poreč"], []]);
    const other = await read(clean, { encoding: "windows-1250" });
    expect([other.labels("area")[0], other.codes]).toEqual(["Šibenik", ["encoding-assumed"]]);
  });

  test("an unknown encoding, a wrong one and a mixture are refused", async () => {
    expect((await refusal(clean, undefined, { encoding: "klingon" })).code).toBe("usage");
    expect((await refusal(legacy, undefined, { encoding: "utf-8" })).message).toMatch(/not valid "utf-8"/);
    const mixed = Buffer.concat([Buffer.from(`${clean}Čačak,1\n`), Buffer.from("Pore\xe8,2\n", "latin1")]);
    expect((await refusal(mixed)).message).toMatch(/line 5: a character is not in UTF-8/);
  });
});

describe("a line that does not fit is named by its own number", () => {
  test.each([
    ["short", "Title\n\narea,y,x\nA,1,2\nB,3\nC,4,5\n", /line 5: 2 cells, where the header in line 3 has 3/],
    ["cut off", "area,y,x\nA,1,2\nB", /line 3: 1 cell/],
    ["long", 'area,y\n"A\nnorth",1\nB,1,234\nC,3\n', /line 4: 3 cells.*"1,234"/],
    ["long, into an empty last cell", "area,y,note\nA,5,\nB,1,234,\nC,6,\n", /line 3: 4 cells/],
    ["long in every row", "area,y\nA,1,5\nB,2,5\n", /line 2: 3 cells/],
    ["an open quote", 'area,y\nA,1\n"B,2\nC,3\n', /line 3: a quotation mark is never closed/],
    ["a stray quote", 'area,y\n"A,1\n"B",2\n', /line 2: a quotation mark closes before/],
  ])("%s", async (_, contents, message) => {
    expect((await refusal(contents)).message).toMatch(message);
  });
});

describe("the foot of a table", () => {
  const rows = "area,y\nA,10\nB,25\nC,7\n";

  test.each([
    ["Total,42\n", ["totals-row-skipped"]],
    ["State total,42\n", ["totals-row-skipped"]],
    ["Source: simulated\n", ["notes-skipped"]],
    ["Total,42\n\nAll figures are in hectares,\n", ["notes-skipped", "totals-row-skipped"]],
  ])("%j is left out with a warning", async (foot, expected) => {
    const { numbers, codes } = await read(rows + foot);
    expect([numbers("y"), codes]).toEqual([[10, 25, 7], expected]);
  });

  test("a total that does not add up is refused", async () => {
    expect((await refusal(`${rows}Total,50\n`)).message).toMatch(/line 5.*not the sum/);
  });

  test("a sum with no label, and a subtotal, are kept with a warning", async () => {
    expect((await read(`${rows},42\n`)).codes).toEqual(["possible-totals-row"]);
    const { labels, codes } = await read(`${rows}Subtotal,42\nD,1\n`);
    expect([labels("area").length, codes]).toEqual([5, ["possible-totals-row"]]);
  });

  test.each(["D,42\n", "\nDe Witt,\n", "#4,\n"])("%j is data", async (foot) => {
    const { table, codes } = await read(rows + foot);
    expect([table.rowCount, codes]).toEqual([4, []]);
  });
});

test("one column may have decimal commas, and its blank lines are counted", async () => {
  const { numbers, codes } = await read("y\n1,5\n\n2,25\n");
  expect([numbers("y"), codes]).toEqual([[1.5, 2.25], ["blank-rows-skipped"]]);
});

test("a missing column says where the names came from", async () => {
  const use = (table) => table.numbers("y");
  expect((await refusal("1,2\n3,4\n", use)).message).toMatch(/names were taken from line 1/);
  expect((await refusal("area y\nA 1\n", use)).message).toMatch(/parted by commas/);
});

test("the scanner splits any well-formed file as csv-parse does", () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab1é,;" \n') }).map((inner) => `x${inner}x`);
  const cell = fc.oneof(
    text.map((value) => `"${value.replaceAll('"', '""')}"`),
    fc.constantFrom("", "7", "a b", " c "),
  );
  const line = fc.array(cell, { maxLength: 4 }).map((cells) => ["id", ...cells].join(","));
  const file = fc.tuple(fc.array(line), fc.constantFrom("\n", "\r\n")).map(([lines, end]) => lines.join(end));
  const property = fc.property(file, (contents) => {
    const grid = scanCsv("t", contents, ",", { warn() {} });
    const rows = Array.from({ length: grid.rowCount }, (_, row) =>
      Array.from({ length: grid.width(row) }, (_, column) => grid.cell(row, column) ?? ""),
    );
    expect(rows).toEqual(parse(contents, { trim: true, relax_column_count: true }));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
