import { unitRows } from "@areaframe/base";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { read } from "../testing/read.ts";
import { rowSheet, sheetsToXlsx } from "./index.ts";
import { checkSheetSize } from "./write-xlsx.ts";

const column = (cells) =>
  sheetsToXlsx([{ name: "Sample", header: ["a"], rows: cells.map((cell) => [cell]) }]);
const drawn = (rows, options = {}) =>
  rowSheet({ job: "draw stratified", rows, details: { options } }, unitRows).rows;

test("any text reads back as it was, and none becomes a formula, an error value or bad XML", async () => {
  const texts = ["01001", "=1+1", "'=1+1", "@x", "#REF!", "constructor", "__proto__", "<a>&amp;", "🌾"];
  texts.push("a\0b\x1bc", "a\r\nb", "a\ud800b\uffff", "_x0041_", "_x0041_x0042_", "_x0041\0b");
  const bytes = await column(texts);
  expect((await read(bytes)).records().map(({ a }) => a)).toEqual(texts);
  for (const part of Object.values(unzipSync(bytes))) {
    expect(strFromU8(part)).not.toMatch(/<f[ >]|t="e"|(?![\t\n\r])[\p{Cc}\ufffd-\uffff]/u);
  }
});

test("numbers keep every digit", async () => {
  const numbers = [0.1 + 0.2, -1 / 3, 1e-300, 2 ** 53 - 1, 0];
  expect((await read(await column(numbers))).records().map(({ a }) => a)).toEqual(numbers);
});

test("a draw's repeated columns become numbers, unless they identify or would lose a digit", () => {
  const columns = {
    corn: ["54.0", "NA", "-3"],
    farm: ["01001", "17031", "17033"],
    GEOID: ["17031", "17033", "17035"],
    layer: [11, 12, 12],
    parcel: ["1.1", "1.10", "1.2"],
    deed: ["1234567890123456", "1", "2"],
    tag: ["1E5", "2", "3"],
    area: ["1.5", "2", "3"],
  };
  const rows = [0, 1, 2].map((i) => Object.fromEntries(Object.entries(columns).map(([k, v]) => [k, v[i]])));
  const [first, second] = drawn(rows, { stratum: "Layer", x: ["area"] });
  expect(first).toEqual([54, "01001", "17031", "11", "1.1", "1234567890123456", "1E5", 1.5]);
  expect(second[0]).toBe("NA");
});

test("what a sheet cannot hold is refused, with a remedy", async () => {
  // Excel has 1,048,576 rows with the header, 16,384 columns, and 32,767 characters in a cell.
  checkSheetSize(1_048_575, 2);
  expect(() => checkSheetSize(1_048_576, 1)).toThrow(/1,048,576 rows.*\.csv/);
  expect(() => checkSheetSize(1, 16_385)).toThrow(/16,385 columns.*\.csv/);
  expect(() => checkSheetSize(1_000_000, 6)).toThrow(/6,000,000 cells.*\.csv/);
  await column(["x".repeat(32_767)]);
  await expect(column(["x".repeat(32_768)])).rejects.toThrow(/Row 2.*"a".*32,768 characters.*\.csv/);
});

test("a note too long for a cell, such as a list of tiles, goes on in the rows below", async () => {
  const tiles = Array.from({ length: 900 }, (_, i) => `tiles/Hansen_GFC-2023_lossyear_${i}.tif`).join(", ");
  const sheet = { name: "Notes", header: ["item", "value"], rows: [["--raster", tiles]], isProse: true };
  const rows = (await read(await sheetsToXlsx([sheet]))).records();
  expect(rows.map(({ value }) => value).join(" ")).toBe(tiles);
});
