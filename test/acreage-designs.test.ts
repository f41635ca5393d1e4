/** Surveys whose design must be told. The right answers were computed apart, and came with the outside data. */
import { expect } from "vitest";
import { expectClose } from "./support/close.ts";
import { resultOf } from "./support/command.ts";
import { shared, testNeeding } from "./support/needs.ts";

const test = testNeeding("../shared");

function acreage(segments, y, ...more) {
  const args = [
    "acreage",
    "map.tif",
    "--areas",
    "counties.geojson",
    "--area-id",
    "county",
    "--segments",
    segments,
  ];
  const result = resultOf([...args, "--y", y, "--classes", y === "corn" ? "1" : "2", ...more], {
    cwd: shared("cases/surveys"),
  });
  const region = (name) => result.rows.find(({ area, estimator }) => area === null && estimator === name);
  const messageOf = (name) => result.warnings.find(({ code }) => code === name)?.message;
  return { region, messageOf };
}

test("segments drawn by size", () => {
  expect(acreage("drawn-by-size.geojson", "grass").messageOf("sizes-vary")).toContain("--drawn by-size");
  const { region, messageOf } = acreage("drawn-by-size.geojson", "grass", "--drawn", "by-size");
  expectClose(region("hierarchical").estimate, 342_500, 1e-3);
  expectClose(region("hierarchical").se, 8300, 0.05);
  expect(messageOf("sizes-vary")).toBeUndefined();
});

test("unequal segments drawn from a list", () => {
  expectClose(
    acreage("unequal-from-list.geojson", "corn", "--drawn", "list").region("direct").se,
    45_776,
    1e-3,
  );
});

test("a stratified sample without its strata", () => {
  const { messageOf } = acreage("stratified.geojson", "grass");
  expect(messageOf("strata-ignored")).toContain("--strata");
  expect(messageOf("weights-ignored")).toContain("--strata");
  const told = acreage(
    "stratified.geojson",
    "grass",
    "--strata",
    "strata.geojson",
    "--stratum-id",
    "stratum",
  );
  expect(["strata-ignored", "weights-ignored"].map(told.messageOf)).toEqual([undefined, undefined]);
  expect(Math.abs(told.region("hierarchical").estimate - 338_989)).toBeLessThan(
    2 * told.region("hierarchical").se,
  );
});
