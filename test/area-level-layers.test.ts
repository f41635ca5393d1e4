import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { commandWords, findJob } from "@areaframe/jobs";
import { expect, test } from "vitest";
import { areaframe, root, scratch } from "./support/command.ts";

test("estimate area-level --areas puts each area's estimate on its own polygon, and names one that has none", () => {
  const job = findJob("estimate area-level");
  const sample = join(root, "examples/area-level/counties.csv");
  const [, undrawn, ...names] = readFileSync(sample, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(",")[0]);
  const features = names.toReversed().map((name, k) => {
    const west = -100 + k;
    const ring = [
      [west, 40],
      [west + 1, 40],
      [west + 1, 41],
      [west, 41],
      [west, 40],
    ];
    return { type: "Feature", properties: { name }, geometry: { type: "Polygon", coordinates: [ring] } };
  });
  const cwd = scratch();
  writeFileSync(join(cwd, "areas.geojson"), JSON.stringify({ type: "FeatureCollection", features }));
  const options = { ...job.examples[0].options, sample, areas: "areas.geojson", areaId: "name" };
  const { status, stderr } = areaframe(
    [...commandWords(job, options), "--out", "r.json", "--out", "r.geojson"],
    { cwd },
  );
  expect(status, stderr).toBe(0);
  const [result, layer] = ["r.json", "r.geojson"].map((file) =>
    JSON.parse(readFileSync(join(cwd, file), "utf8")),
  );

  expect(result.details.outlines.map(({ area }) => area)).toEqual(names);
  expect(result.warnings.find(({ code }) => code === "no-outline").message).toContain(undrawn);
  expect(layer.features).toHaveLength(names.length + 1);
  expect(layer.features.find(({ properties }) => properties.area === undrawn).geometry).toBeNull();
  for (const { properties, geometry } of features) {
    const written = layer.features.find((feature) => feature.properties.name === properties.name);
    const row = result.rows.find(
      ({ area, estimator }) => area === properties.name && estimator === result.details.recommended,
    );
    expect(written.geometry).toEqual(geometry);
    expect(written.properties).toMatchObject({ estimate: row.estimate, lower: row.lower, upper: row.upper });
  }
});
