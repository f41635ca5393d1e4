import { readFileSync } from "node:fs";
import { findJob } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";
import { expect, test } from "vitest";
import { workbook } from "../packages/tables/src/testing/workbook.ts";
import { areaframe, scratch } from "./support/command.ts";

const sample = [
  ["stratum", "y"],
  ["a", 1],
  ["a", 3],
  ["b", 10],
  ["b", 20],
];
const frame = (a) => [
  ["stratum", "size"],
  ["a", a],
  ["b", 5],
];
const bookWith = (a) =>
  workbook([
    { name: "Plots #1", rows: sample },
    { name: "Frame", rows: frame(a) },
  ]);
const columns = { y: "y", stratum: "stratum", frameSize: "size" };
const sheets = { sample: "book.xlsx#Plots #1", frame: "book.xlsx#frame" };

/** With the frame of 10 and 5 units, the total is 10 × 2 + 5 × 15 = 95. */
async function estimate(inputs, files = {}) {
  const folder = scratch({ "book.xlsx": bookWith(10), ...files });
  const { rows, warnings } = await runJobOnNode(
    findJob("estimate stratified"),
    { ...columns, ...inputs },
    { folder },
  );
  const codes = warnings.map(({ code }) => code).filter((code) => code.startsWith("sheet"));
  return [rows.find((row) => row.stratum == null).estimate, codes];
}

test("a sample and a frame are two sheets of one workbook, by path or as uploads", async () => {
  expect(await estimate(sheets)).toEqual([95, []]);
  const upload = (name) => ({ name, bytes: bookWith(10) });
  expect(await estimate({ sample: upload(sheets.sample), frame: [upload(sheets.frame)] })).toEqual([95, []]);
  expect(await estimate({ ...sheets, frame: "book.xlsx", sheet: "Frame" })).toEqual([95, []]);
});

test("a file that has the whole name wins", async () => {
  expect(await estimate(sheets, { "book.xlsx#frame": frame(20).join("\n") })).toEqual([115, []]);
});

test("a missing sheet or workbook is named, even if the workbook has only one sheet", async () => {
  const files = { "one.xlsx": workbook([{ name: "Frame", rows: frame(10) }]) };
  await expect(estimate({ ...sheets, frame: "one.xlsx#Frme" }, files)).rejects.toThrow(
    'has no sheet "Frme". Did you mean "Frame"?',
  );
  await expect(estimate({ ...sheets, frame: "bok.xlsx#Frame" })).rejects.toThrow(
    "There is no file bok.xlsx.",
  );
});

test("a sheet that chooses nothing is warned of", async () => {
  const files = { "s.csv": sample.join("\n"), "f.xlsx": frame(10).join("\n") };
  for (const inputs of [
    { sample: "s.csv", frame: "f.xlsx", sheet: "Frame" },
    { sample: "s.csv", frame: "f.xlsx#Frame" },
    { ...sheets, sheet: "Frame" },
  ])
    expect(await estimate(inputs, files)).toEqual([95, ["sheet-unused"]]);
});

test("the command does not save over the workbook", () => {
  const cwd = scratch({ "book.xlsx": bookWith(10) });
  const words = [
    sheets.sample,
    "--frame",
    sheets.frame,
    "--y",
    "y",
    "--stratum",
    "stratum",
    "--frame-size",
    "size",
  ];
  expect(areaframe(["estimate", "stratified", ...words, "--out", "book.xlsx"], { cwd }).stderr).toContain(
    "Cannot save",
  );
  expect(Buffer.compare(readFileSync(`${cwd}/book.xlsx`), bookWith(10))).toBe(0);
});
