import { simplifiedOutlines, zoneGeometries } from "@areaframe/geo/polygons";
import { expect, test } from "vitest";
import { box, collection, filesOf, polygon } from "../../../geo/src/polygons/testing/layers.ts";
import { JobContext } from "../framework/context.ts";
import { zoneOptions } from "./zone-options.ts";
import { readZones } from "./zones.ts";

const square = polygon(box(0, 0, 1, 1));
const uploads = (stem) => Object.entries(filesOf(stem)).map(([name, bytes]) => ({ name, bytes }));

async function zonesOf(options, idField, host = {}) {
  const context = new JobContext(options, host);
  return { ...(await readZones(context, "strata", idField)), warnings: context.warnings() };
}

function features(...members) {
  return {
    type: "FeatureCollection",
    features: members.map((member) => ({ type: "Feature", geometry: square, ...member })),
  };
}

test("a polygon option has two companions, which are obeyed", async () => {
  expect(Object.keys(zoneOptions("strata"))).toEqual(["strataCrs", "strataLayer"]);
  const zones = await zonesOf({ strata: uploads("layers"), strataLayer: "circles", strataCrs: "EPSG:3035" });
  expect([zones.table.rowCount, zones.crs.name]).toEqual([41, "EPSG:3035"]);
});

test("features that share an id are one zone, in a shapefile uploaded in parts", async () => {
  const { ids, table } = await zonesOf({ strata: uploads("heights") }, "CODE");
  expect(ids).toEqual({ names: ["01001", "01003", "01005"], codes: Int32Array.of(0, 1, 2, 0) });
  expect([...table.numbers("plots")]).toEqual([3, -2, 0, 70000]);
});

test("features are numbered without a field, and the field id falls back on their own", async () => {
  const strata = features({ id: "b" }, { id: 7, properties: null });
  expect((await zonesOf({ strata })).ids.names).toEqual(["1", "2"]);
  expect((await zonesOf({ strata }, "id")).ids.names).toEqual(["b", "7"]);
  for (const name of ["id", "ID"]) {
    const both = features({ id: "b", properties: { [name]: "a" } });
    expect((await zonesOf({ strata: both }, name)).ids.names).toEqual(["a"]);
  }
});

test("a blank id and a misspelt field are named", async () => {
  const strata = features({ properties: { name: "a" } }, { properties: { name: "" } });
  await expect(zonesOf({ strata }, "name")).rejects.toThrow('strata, feature 2 has no value for "name"');
  await expect(zonesOf({ strata }, "nmae")).rejects.toThrow('Did you mean "name"?');
});

test("a self-crossing ring and a null geometry are warned of by feature and id", async () => {
  const bowTie = polygon([
    [0, 0],
    [2, 2],
    [2, 0],
    [0, 2],
  ]);
  const { warnings } = await zonesOf(
    { strata: features({ id: "a", geometry: bowTie }, { id: "b", geometry: null }) },
    "id",
  );
  expect(warnings).toEqual([
    {
      code: "self-crossing",
      message: expect.stringContaining('feature 1 ("a") at (1, 1) has a ring that crosses'),
    },
    { code: "null-geometry", message: expect.stringContaining('feature 2 ("b") has no geometry') },
  ]);
});

test("the host's limit on rows holds for features", async () => {
  const reading = zonesOf({ strata: collection(square, square) }, undefined, { limits: { rows: 1 } });
  await expect(reading).rejects.toMatchObject({ code: "limit" });
});

test("zones become RFC 7946 geometries: merged, closed, and anticlockwise around their holes", async () => {
  const strata = features(
    { id: "a", geometry: polygon(box(0, 0, 4, 4).reverse(), box(1, 1, 2, 2)) },
    { id: "b", geometry: null },
    { id: "a", geometry: polygon(box(185, 0, 186, 1)) },
  );
  expect(await zoneGeometries(await zonesOf({ strata }, "id"), () => {})).toEqual([
    {
      type: "MultiPolygon",
      coordinates: [[box(0, 0, 4, 4), box(1, 1, 2, 2).reverse()], [box(-175, 0, -174, 1)]],
    },
    null,
  ]);
});

test("outlines are in longitude and latitude", async () => {
  const [{ area, rings }] = await simplifiedOutlines(await zonesOf({ strata: uploads("heights") }, "code"));
  // The origin of EPSG:5070.
  expect([area, rings.length, rings[0][0]]).toEqual(["01001", 3, [-96, 23]]);
});

test("the outlines of 3,000 intricate zones are small, and none is lost", async () => {
  const wavy = (_, zone) =>
    polygon(
      Array.from({ length: 100 }, (_, i) => {
        const [angle, radius] = [(i * Math.PI) / 50, (zone ? 0.4 : 1e-4) * (1 + 0.1 * Math.sin(i * i))];
        return [(zone % 60) + radius * Math.cos(angle), Math.floor(zone / 60) + radius * Math.sin(angle)];
      }),
    );
  const outlines = await simplifiedOutlines(
    await zonesOf({ strata: collection(...Array.from({ length: 3000 }, wavy)) }),
  );
  expect(outlines.filter(({ rings }) => new Set(rings[0].map(String)).size >= 3)).toHaveLength(3000);
  expect(JSON.stringify(outlines).length).toBeLessThan(700_000);
});
