import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findJob } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";
import { expect, test } from "vitest";
import { root } from "../../../test/support/command.ts";
import { resultToHtml } from "./html/index.ts";
import { resultToText } from "./text/index.ts";

function example(name, more = {}, which = 0) {
  const job = findJob(name);
  return runJobOnNode(
    job,
    { ...job.examples[which].options, ...more },
    { folder: root, runParts: undefined },
  );
}

const read = (file) => readFileSync(join(root, "examples", file), "utf8");

/** An example's table with a column "label", made from each row's county. */
function labelled(file, labelOf) {
  const [names, ...lines] = read(file)
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const records = lines.map((cells) => Object.fromEntries(names.map((name, i) => [name, cells[i]])));
  return records.map((record) => ({ ...record, label: labelOf(record.county, record) }));
}

const byCode = { areaId: "fips", areaName: "county" };

test.each([
  ["acreage", 0],
  ["frame", 0],
  ["estimate map-accuracy", 1],
])("%s keeps the codes in its rows, and a saved result shows the names", async (job, which) => {
  const result = JSON.parse(JSON.stringify(await example(job, byCode, which)));
  const row = result.rows.find(({ area }) => area === "20063");
  expect(row.areaName).toBe("Gove");
  expect(Object.keys(row).join()).toContain("area,areaName");
  expect(resultToText(result)).toMatch(/^Gove /m);
  const page = resultToHtml(result);
  expect(page).toMatch(/>Gove<\/text>/);
  expect(page).not.toMatch(/>20063\b/);
});

test("names change no figure", async () => {
  const [named, plain] = [await example("acreage", byCode), await example("acreage", { areaId: "fips" })];
  expect(named.rows.map(({ areaName: _, ...row }) => row)).toEqual(plain.rows);
  expect(named.warnings).toEqual(plain.warnings);
  expect(named.rows.find(({ area }) => area === null).areaName).toBeNull();
});

test("a warning gives the name of each area that it quotes", async () => {
  const { warnings } = await example("estimate map-accuracy", byCode, 1);
  expect(warnings.find(({ code }) => code === "areas-partly-mapped")).toEqual({
    code: "areas-partly-mapped",
    message: expect.stringContaining('Some of "20165" (Rush) lies'),
  });
});

test("an error gives the name of each area that it quotes, and of no stratum with the same code", async () => {
  const frame = [
    { fips: "1", label: "Gove", stratum: "1", district: "west", segments: 1, x: 5 },
    { fips: "1", label: "Gove", stratum: "2", district: "east", segments: 9, x: 5 },
    { fips: "2", label: "Ness", stratum: "1", district: "east", segments: 9, x: 5 },
  ];
  const plot = (fips, stratum, y) => ({ fips, stratum, y, x: y });
  const run = (sample, more) =>
    example("estimate small-area", {
      ...{ frame, sample, area: "fips", areaName: "label", y: "y", x: "x", frameMean: "x", ...more },
    });
  const sample = [plot("1", "2", 1), plot("2", "1", 2), plot("2", "1", 4)];
  await expect(run([...sample, plot("2", "2", 3)])).rejects.toThrow(
    'no segments for area "2" (Ness) in stratum "2", yet',
  );
  await expect(run(sample, { district: "district" })).rejects.toThrow('area "1" (Gove) in a second district');
});

test("an error in a column of areas names the area", async () => {
  const sample = labelled("area-level/counties.csv", (county) => `${county} Co`);
  await expect(
    example("estimate area-level", { sample: [...sample, sample[0]], areaName: "label" }),
  ).rejects.toThrow(/"Alder" \(Alder Co\).* is also in record 1/);
});

test("areas that share a name stay apart, one with none keeps its identifier, and names stay text", async () => {
  const names = { Alder: "Clay", Aspen: "Clay", Beech: "", Birch: "<b>\x1b[2J" };
  const frame = labelled("small-area/frame.csv", (county) => names[county] ?? county.toUpperCase());
  const result = await example("estimate small-area", { frame, areaName: "label", district: "district" });
  expect(result.rows.find(({ area }) => area === "Aspen").areaName).toBe("Clay");
  expect(result.warnings).toEqual([{ code: "area-unnamed", message: expect.stringContaining('"Beech"') }]);
  expect(resultToText(result)).toMatch(/^Clay \(Alder\) .*\nClay \(Aspen\) .*\nBeech .*\n<b>\\x1b\[2J /m);
  expect(resultToHtml(result)).not.toContain("<b>\\x1b");
});

test("an evaluation names its worst area", async () => {
  const population = labelled("small-area/population.csv", (county) => `${county} Co`);
  const result = await example("evaluate small-area", { population, areaName: "label", replicates: 20 });
  expect(result.details.summary[1]).toMatch(/worst area, "\w+ Co"/);
  expect(resultToText(result)).toMatch(/^direct .* \w+ Co$/m);
});

test("area-level takes the names from its table", async () => {
  const sample = labelled("area-level/counties.csv", (county) => `${county} Co`);
  expect(resultToText(await example("estimate area-level", { sample, areaName: "label" }))).toMatch(
    /^Yew Co /m,
  );
});

test("a misspelt column, and an area with two names, are refused", async () => {
  await expect(example("acreage", { areaName: "conty" })).rejects.toThrow(/counties.geojson.*mean "county"/);
  const frame = labelled("small-area/frame.csv", (county, { stratum }) => county + stratum);
  await expect(example("estimate small-area", { frame, areaName: "label" })).rejects.toThrow(
    /record 2.*area "Alder" a second name, after "Alder11"/,
  );
});
