/** A study that an earlier release began goes on in this one, from the files that its user kept. */
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectClose } from "./support/close.ts";
import { areaframe, resultOf, root, scratch } from "./support/command.ts";

const fixtures = join(root, "test/fixtures");
const studies = readdirSync(fixtures).filter((name) => name.startsWith("study-"));

test("a study is saved", () => expect(studies).toContain("study-1"));

describe.each(studies)("%s", (study) => {
  const folder = join(fixtures, study);
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const saved = (name) => JSON.parse(read(name));
  const run = (line) => resultOf(line.split(" "), { cwd: folder });
  const estimates = ({ rows }, estimator, measure = "area") =>
    rows.flatMap((row) =>
      row.estimator === estimator && (row.measure ?? "area") === measure && row.area === null
        ? row.estimate
        : [],
    );
  function expectSame(now, before, estimator, measure) {
    const [found, wanted] = [now, before].map((result) => estimates(result, estimator, measure));
    expect(wanted.length).toBeGreaterThan(0);
    expect(found).toHaveLength(wanted.length);
    for (const [k, estimate] of wanted.entries()) expectClose(found[k], estimate);
  }

  test.each(readdirSync(folder).filter((name) => name.endsWith(".json")))(
    "%s opens whole, and renders",
    (name) => {
      const cwd = scratch();
      cpSync(join(folder, name), join(cwd, name));
      const shown = resultOf(["show", name, "--out", "report.html", "--out", "rows.xlsx"], { cwd });
      expect(shown).toMatchObject(saved(name));
      expect(readFileSync(join(cwd, "report.html"), "utf8")).toContain("<svg");
    },
  );

  test("verify finds a result's inputs as they were recorded", () => {
    // A figure may since have been corrected, which verify then reports.
    const { rows } = JSON.parse(
      areaframe(["verify", "derived.json", "--format", "json"], { cwd: folder }).stdout,
    );
    const inputs = rows.filter(({ kind }) => kind === "input");
    expect(inputs.map(({ status }) => status)).toEqual(
      saved("derived.json").details.inputs.map(() => "same"),
    );
  });

  test("the first design and its derived map give the same second round", () => {
    const second = saved("points-2.design.json");
    const added = second.details.classes.map((own) => `${own.class}=${own.added}`);
    const { details } = run(`draw points change.tif --design points.design.json --add ${added}`);
    expect(details.design.points).toEqual(second.details.design.points);
  });

  test("the second design takes a third round, and gives the same areas from its labels", () => {
    const { points } = saved("points-2.design.json").details.design;
    const third = run("draw points change.tif --design points-2.design.json --add 20").details.design.points;
    expect(third).toHaveLength(points.length + 20);
    expect(third.slice(0, points.length)).toMatchObject(points.map(({ weight: _, ...point }) => point));
    const labelled = "estimate map-accuracy points.csv points-2.csv --design points-2.design.json";
    expectSame(
      run(`${labelled} --reference change`),
      { rows: saved("derived.json").rows.filter(({ variable }) => variable !== "carbon") },
      "stratified",
    );
    expectSame(run(`${labelled} --dates before,after`), saved("dates.json"), "stratified", "change");
  });

  test("the frame and the workbook give the same rotation, and its sheet a third round", () => {
    const rotate = (sheet) =>
      run(`draw stratified frame.geojson --stratum stratum --previous ${sheet} --keep 0.8 --seed 2`).rows;
    const second = read("sheet-2.csv")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",")[0]);
    expect(rotate("sheet.xlsx").map(({ segment }) => String(segment))).toEqual(second);
    const kept = rotate("sheet-2.csv").filter(({ segment }) => second.includes(String(segment)));
    expect(kept).toHaveLength(0.8 * second.length);
  });

  test("the frame's table still plans a sample", () => {
    const { rows } = run("plan frame.csv --stratum stratum --y true_wheat --target-cv 0.1");
    const sizes = (strata) => Object.fromEntries(strata.map(({ stratum, size }) => [stratum, size]));
    expect(sizes(rows)).toEqual(sizes(saved("year-1.json").details.strata));
  });

  test("each year's kept reports serve the next", () => {
    const acreage = (previous) =>
      run(
        `acreage later.tif --classes 24 --areas counties.geojson --area-id name --strata frame.geojson --y true_wheat --segments sheet-2.csv --previous ${previous}`,
      );
    expectSame(acreage("year-1.json"), saved("year-2.json"), "hierarchical", "change");
    expect(estimates(acreage("year-2.json"), "hierarchical", "change")[0]).toBeCloseTo(0, 6);
  });
});
