import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { form, startNode, startWorkerd, upload } from "./support/api.ts";
import { root } from "./support/command.ts";

const [node, workerd] = await Promise.all([startNode(), startWorkerd()]);
afterAll(() => Promise.all([node.stop(), workerd.stop()]));

async function count(server, parts) {
  const response = await fetch(`${server.url}/v1/count`, { method: "POST", body: form(parts) });
  return response.json();
}

test("the Worker reads a GeoPackage as Node does, request after request", async () => {
  const folder = "packages/geo/src/polygons/testing/fixtures";
  const parts = {
    raster: upload(`${folder}/farm.tif`),
    zones: upload(`${folder}/layers.gpkg`),
    zonesLayer: "parcels",
    zoneId: "name",
  };
  const { rows } = await count(node, parts);
  expect(rows.length).toBeGreaterThan(1);
  for (let request = 0; request < 2; request++) expect((await count(workerd, parts)).rows).toEqual(rows);
});

test("the Worker has the tables of coordinate systems", async () => {
  const folder = "packages/jobs/src/count/testing/fixtures/same-ellipsoid-datums-unshifted";
  const zones = ["shp", "dbf", "prj"].map((ending) => upload(`${folder}/zones.${ending}`));
  const { rows } = await count(workerd, { raster: upload(`${folder}/map.tif`), zones, zoneId: "id" });
  expect(rows).toMatchObject([{ class: "1", pixels: 2500 }]);
});

test("the Worker is within both limits that Cloudflare has published: 64 MiB, and 3 MB gzipped", () => {
  const folder = join(root, "dist/worker");
  const files = readdirSync(folder).map((name) => readFileSync(join(folder, name)));
  expect(files.reduce((total, bytes) => total + bytes.length, 0)).toBeLessThan(64 * 2 ** 20);
  expect(files.reduce((total, bytes) => total + gzipSync(bytes).length, 0)).toBeLessThan(3e6);
});
