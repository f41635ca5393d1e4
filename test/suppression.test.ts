/** Searches every output of a run with suppression for what the same run shows without it. */
import { join } from "node:path";
import { formatToError } from "@areaframe/base";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { keys, openDashboard } from "../apps/cli/src/dashboard/testing/drive.ts";
import * as library from "../apps/library/src/common.ts";
import { functions } from "../apps/library/src/index.ts";
import { surveyOf } from "../packages/jobs/src/acreage/testing/programme.ts";
import { expectClose } from "./support/close.ts";
import { scratch } from "./support/command.ts";

const { acreage } = functions;
const leads = ({ rows }, wanted = "area", crop = "wheat") =>
  rows.filter(
    ({ estimator, variable, measure = "area" }) =>
      estimator === "hierarchical" && variable === crop && measure === wanted,
  );
const placesOf = (rows) => rows.map(({ area, district }) => area ?? district ?? "region");

async function outputsOf(result) {
  const { outlines: _, ...details } = result.details;
  const sheets = Object.values(unzipSync(await library.toXlsx(result))).map((bytes) => strFromU8(bytes));
  const dashboard = await openDashboard(join(scratch({ "r.json": JSON.stringify(result) }), "r.json"));
  await dashboard.resize(160, 80);
  const screens = [];
  for (let view = 0; view < 6; view++) {
    screens.push(dashboard.text());
    await dashboard.press(keys.tab);
  }
  return {
    json: JSON.stringify({ ...result, details }),
    csv: await library.toCsv(result),
    workbook: sheets.join(),
    geojson: await library.toGeoJson(result),
    kml: await library.toKml(result),
    text: await library.toText(result),
    report: await library.toHtml(result),
    dashboard: screens.join("\n"),
  };
}

/** The names of the outputs that hold any of these figures in full, these rows' intervals as they are printed, or these words. */
function holding(outputs, { figures, rows, words }) {
  const intervals = rows
    .filter(({ se, flags }) => se && !flags.includes("upper-limit-land"))
    .map(({ lower, upper, se }) => `${formatToError(lower, se)} to ${formatToError(upper, se)}`);
  const digits = new Set(
    figures.filter((figure) => !Number.isInteger(figure)).map((figure) => Math.abs(figure).toPrecision(9)),
  );
  return Object.keys(outputs).filter(
    (name) =>
      outputs[name]
        .match(/\d+\.\d{5,}(e-\d+)?/g)
        ?.some((number) => digits.has(Number(number).toPrecision(9))) ||
      [...intervals, ...words].some(
        (text) =>
          outputs[name].includes(` ${text}`) ||
          outputs[name].includes(`>${text}`) ||
          outputs[name].includes(`"${text}`),
      ),
  );
}

test("a lone failing county takes the smallest other with it, and the pool has the interval of such a district", async () => {
  const survey = surveyOf(1);
  const [whole, published] = [
    await acreage(survey),
    await acreage({ ...survey, suppressN: 3, areaName: "label" }),
  ];
  const smallest = leads(whole)
    .filter(({ area, district, n }) => area && district === "west" && n >= 3)
    .sort((a, b) => a.estimate - b.estimate)[0].area;
  const name = "other counties (west)";
  expect(published.details.suppressed).toEqual([
    { variable: "wheat", measure: "area", name, district: "west", areas: ["Birch", smallest].sort() },
  ]);
  const west = leads(published).filter(({ district }) => district === "west");
  expectClose(
    west.slice(0, -1).reduce((sum, { estimate }) => sum + estimate, 0),
    west.at(-1).estimate,
  );
  const features = survey.areas.features.map((own) => ({
    ...own,
    properties: {
      ...own.properties,
      district: ["Birch", smallest].includes(own.properties.county) ? "pair" : "rest",
    },
  }));
  const pair = leads(await acreage({ ...survey, areas: { ...survey.areas, features } })).find(
    ({ area, district }) => !area && district === "pair",
  );
  for (const figure of ["estimate", "se", "lower", "upper", "n"])
    expectClose(west.at(-2)[figure], pair[figure]);
  expect(new Set(published.rows.map(({ estimator }) => estimator))).toEqual(
    new Set(["hierarchical", "pixel-count"]),
  );
  expect(published.warnings.map(({ code }) => code)).not.toContain("area-unnamed");
});

test("--suppress-cv pools the counties over it, and one whose figure is a single report", async () => {
  const survey = { ...surveyOf(1, { Elm: 20 }), district: undefined };
  const inElm = survey.segments.features.filter(({ properties }) => /^farm[89]\d$/.test(properties.id));
  for (const { properties } of inElm.slice(1)) properties.wheat = 0;
  const counties = leads(await acreage(survey)).slice(0, -1);
  const limit = counties.map(({ cv }) => cv).sort((a, b) => b - a)[2];
  const { details } = await acreage({ ...survey, suppressCv: limit });
  expect(counties[4].cv).toBeLessThan(limit);
  expect(details.suppressed.map(({ name, areas }) => [name, areas])).toEqual([
    [
      "other counties",
      counties.filter(({ area, cv }) => cv > limit || area === "Elm").map(({ area }) => area),
    ],
  ]);
});

test("with change, yields, two crops and a wild report, no output holds a suppressed figure or a report", async () => {
  const more = { y: "wheat,oats", yield: "wheat=cut" };
  const previous = await acreage({ ...surveyOf(1, { Fir: 2, Gum: 2 }), ...more, keepReports: true });
  const survey = { ...surveyOf(2), ...more, previous };
  survey.segments.features[9].properties.wheat += 100;
  const [whole, published] = [await acreage(survey), await acreage({ ...survey, suppressN: 3 })];

  const pooled = (variable, measure) =>
    published.details.suppressed
      .filter((pool) => pool.variable === variable && pool.measure === measure)
      .flatMap(({ areas }) => areas);
  expect(pooled("wheat", "area")).not.toContain("Fir");
  expect(pooled("wheat", "change")).toEqual(
    expect.arrayContaining([...pooled("wheat", "area"), "Fir", "Gum"]),
  );
  expect(placesOf(leads(published, "production"))).not.toContain("Birch");
  const changes = leads(whole, "change").filter(({ area }) => ["Fir", "Gum"].includes(area));
  expectClose(
    leads(published, "change").find(({ area }) => area === "other counties (east)").estimate,
    changes[0].estimate + changes[1].estimate,
  );

  const tables = { area: "area", yield: "production", production: "production", change: "change" };
  const rows = whole.rows.filter(({ variable, measure, estimator, area }) =>
    pooled(variable, estimator === "composite" ? "change" : tables[measure]).includes(area),
  );
  const reports = survey.segments.features.map(({ properties }) => properties);
  const secrets = {
    rows,
    figures: [
      ...rows.flatMap(({ estimate, se, lower, upper, cv }) => [estimate, se, lower, upper, cv]),
      ...reports.flatMap(({ wheat, oats, cut }) => [wheat, oats, cut]),
      ...previous.details.reports.variables.flatMap(({ y }) => y),
      ...(whole.details.influence ?? []).map(({ effect }) => effect),
      ...whole.details.variables.flatMap(({ hierarchical }) =>
        hierarchical.slopes.map(({ estimate }) => estimate),
      ),
    ].filter((figure) => figure !== null),
    words: ["farm", "feature 10", "Each dot is a surveyed segment", "Scatter"],
  };
  const shown = await outputsOf(whole);
  expect(holding(shown, secrets)).toEqual(Object.keys(shown));
  expect(holding(await outputsOf(published), secrets)).toEqual([]);
  expect(published.warnings.map(({ code }) => code)).toContain("report-exceeds-segment");
  expect(published.details.options.keepReports).toBe(false);
  await expect(acreage({ ...surveyOf(3), previous: published })).rejects.toThrow(
    /does not hold its segments' reports/,
  );
});

test.each([
  [{ keepReports: true }, /Run twice/],
  [{ estimator: "direct" }, /cannot be published with suppression/],
  [{ suppressN: 100 }, /even for all the areas together/],
  [{ suppressCv: 30 }, /at most 1/],
])("is refused: %#", async (options, message) => {
  await expect(acreage({ ...surveyOf(1), suppressN: 3, ...options })).rejects.toThrow(message);
});
