import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { workbook } from "../packages/tables/src/testing/workbook.ts";
import { areaframe, refusalOf, resultOf, scratch } from "./support/command.ts";

const options = ["--stratum", "county", "--y", "corn", "--frame", "frame.csv", "--frame-size", "segments"];
const estimate = (sample, ...more) => ["estimate", "stratified", sample, ...options, ...more];
const totalOf = ({ rows }) => rows.find(({ area }) => area === null).estimate;

const frame = "county,segments\n01001,10\n=A1,20\n";
const rows = [
  ["01001", 1000.5],
  ["01001", 2000.5],
  ["=A1", 3],
  ["=A1", 5],
];
const clean = `county,corn\n${rows.join("\n")}\n`;
// By hand: 10 × 1,500.5 + 20 × 4.
const total = 15_085;

test("a sample gives one answer however it was saved, from a file or from standard input", () => {
  const excel =
    "\ufeffCorn survey;\r\n;\r\nCounty;CORN\r\n1001;1.000,5\r\n1001;2.000,5\r\n'=A1;3\r\n'=A1;5\r\nTotal;3.009\r\n";
  const cwd = scratch({ "frame.csv": frame, "clean.csv": clean, "excel.csv": Buffer.from(excel, "utf16le") });
  expect(totalOf(resultOf(estimate("clean.csv"), { cwd }))).toBe(total);
  const messy = resultOf(estimate("excel.csv"), { cwd });
  expect(totalOf(messy)).toBe(total);
  expect(messy.warnings.map(({ code }) => code)).toEqual(
    expect.arrayContaining(["totals-row-skipped", "identifiers-joined"]),
  );
  const input = workbook([{ rows: [["county", "corn"], ...rows] }]);
  expect(totalOf(resultOf(estimate("-"), { cwd, input }))).toBe(total);
});

test("a withheld value stops the job, unless its row is dropped and counted", () => {
  const cwd = scratch({ "frame.csv": frame, "sample.csv": `${clean}01001,(D)\n` });
  expect(refusalOf(estimate("sample.csv"), { cwd })).toMatch(/sample\.csv, line 6, column "corn": "\(D\)"/);
  const result = resultOf(estimate("sample.csv", "--drop-missing"), { cwd });
  expect(totalOf(result)).toBe(total);
  expect(result.warnings).toContainEqual({
    code: "rows-dropped",
    message: expect.stringContaining("dropped 1 row"),
  });
});

test("a sample drawn from a decimal-comma frame keeps its zeros, its text and its numbers", () => {
  const units = "county;corn\n01001;1.000,5\n01001;2.000,5\n=A1;3\n=A1;5\n";
  const cwd = scratch({ "frame.csv": frame, "units.csv": units });
  const drawn = areaframe(
    ["draw", "stratified", "units.csv", "--stratum", "county", "--n", "4", "--out", "sample.csv"],
    { cwd },
  );
  expect(drawn.status, drawn.stderr).toBe(0);
  expect(readFileSync(join(cwd, "sample.csv"), "utf8")).toMatch(/^01001,1000\.5,[\s\S]*^'=A1,3,/m);
  expect(totalOf(resultOf(estimate("sample.csv"), { cwd }))).toBe(total);
});
