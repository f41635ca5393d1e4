import { estimateRows } from "@areaframe/base";
import { expect, test } from "vitest";
import { elementsNamed, visitXml } from "../xlsx/xml.ts";
import { areaLayer, layerToGeoJson, layerToKml, rowLayer } from "./index.ts";

const resultOf = (job, rows) => ({
  job,
  rows,
  details: { summary: [], flags: {}, options: {}, version: "0", format: 1 },
  warnings: [],
});
const ring = (size) => [
  [0, 0],
  [size, 0],
  [size, size],
  [0, 0],
];

test("KML keeps users' text as text, types its numbers, and has holes and parts", () => {
  const label = 'a & <b>"c"</b> ]]>\nd';
  const rows = [
    { id: label, 'x"<': 1, ha: 2 },
    { id: "007\x1b", 'x"<': null, ha: 2.5 },
  ];
  const kml = layerToKml(
    rowLayer(resultOf("frame", rows), [
      { type: "MultiPolygon", coordinates: [[ring(9), ring(1)], [ring(2)]] },
      null,
    ]),
  );
  const texts = [];
  let element = "";
  visitXml(kml, {
    open: (name) => {
      element = name;
    },
    text: (text) => element === "SimpleData" && text.trim() && texts.push(text),
  });
  expect(texts).toEqual([label, "1", "2", "007\\x1b", "2.5"]);
  expect(elementsNamed(kml, "SimpleField").map(({ type }) => type)).toEqual(["string", "int", "double"]);
  expect(["Polygon", "innerBoundaryIs", "b"].map((name) => elementsNamed(kml, name).length)).toEqual([
    2, 1, 0,
  ]);
});

test("districts are no features, and do not stand for the region", () => {
  const row = (area, district, estimate) => ({
    variable: "y",
    area,
    district,
    estimator: "direct",
    estimate,
  });
  const result = resultOf("estimate small-area", [
    row("A", "North", 1),
    row(null, null, 3),
    row(null, "North", 2),
  ]);
  const { features, areaframe } = JSON.parse(
    layerToGeoJson(areaLayer(result, estimateRows, [{ id: "A", geometry: null }])),
  );
  expect(features.map(({ properties }) => properties)).toEqual([row("A", "North", 1)]);
  expect(areaframe.region.estimate).toBe(3);
});
