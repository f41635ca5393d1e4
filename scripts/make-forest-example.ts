/** Writes examples/forest: simulated maps, and labels for docs/tutorial-change.md's points. Run it with `npx tsx`. */
import { mkdirSync, writeFileSync } from "node:fs";
import type { InputFile } from "@areaframe/base";
import { Random } from "@areaframe/core/statistics";
import { longitudeLatitude } from "@areaframe/geo/crs";
import { writeGeoTiff } from "@areaframe/geo/raster";
import { JobContext } from "@areaframe/jobs/framework/context";
import { classesAtPoints } from "@areaframe/jobs/land/at-points";
import { openMap } from "@areaframe/jobs/land/map";
import { fileHost } from "@areaframe/runner";
import { rowsToCsv } from "@areaframe/tables/write";
import { toGeoTiff } from "../apps/library/src/common.ts";
import { functions } from "../apps/library/src/node.ts";

const folder = "examples/forest";
const grid = { width: 600, height: 500, west: 500_000, north: 8_900_000, pixelSize: 30, epsg: 32720 };
const [forest, open] = [1, 2];
const random = new Random(1);

/** Smooth noise, whose patches are about so many pixels wide. */
function noise(side: number): (at: number) => number {
  const columns = Math.ceil(grid.width / side) + 1;
  const knots = Array.from({ length: columns * (Math.ceil(grid.height / side) + 1) }, () => random.normal());
  return (at) => {
    const [x, y] = [(at % grid.width) / side, Math.floor(at / grid.width) / side];
    const corner = Math.floor(y) * columns + Math.floor(x);
    const along = (knot: number): number => knots[knot] + (x % 1) * (knots[knot + 1] - knots[knot]);
    return along(corner) + (y % 1) * (along(corner + columns) - along(corner));
  };
}

const [broad, fine, clearing, regrowth, edgeError, clearingError] = [90, 14, 13, 11, 6, 7].map(noise);

/** 1 is forest at both dates, 2 loss, 3 gain, and 4 open at both. The maps misplace edges, and miss some clearing. */
function historyAt(at: number, isMapped: boolean): number {
  const depth = 0.4 + broad(at) + 0.4 * fine(at) + (isMapped ? 0.07 * edgeError(at) : 0);
  if (depth < 0) return regrowth(at) > (isMapped ? 1.4 : 1.2) ? 3 : 4;
  return clearing(at) - 0.4 * depth + (isMapped ? 0.35 * clearingError(at) - 0.2 : 0) > 0.6 ? 2 : 1;
}
const coversOf = (history: number): number[] => [history <= 2 ? forest : open, history % 2 ? forest : open];
const mapOf = (name: string, classAt: (at: number) => number): InputFile => {
  const pixels = Uint8Array.from({ length: grid.width * grid.height }, (_, at) => classAt(at));
  return { name, bytes: writeGeoTiff({ ...grid, pixels, nodata: 0 }) };
};

mkdirSync(folder, { recursive: true });
const [before, after] = [2020, 2025].map((year, date) =>
  mapOf(`simulated-${year}.tif`, (at) => coversOf(historyAt(at, true))[date]),
);
for (const { name, bytes } of [before, after]) writeFileSync(`${folder}/${name}`, bytes);
writeFileSync(`${folder}/simulated-factors.csv`, "name,value,se\nforest_carbon,150,12\nopen_carbon,10,3\n");

const histories = ["forest", "loss", "gain", "open"];
const raster = mapOf("ground.tif", (at) => historyAt(at, false));
const truth = (await functions.count({ raster })).rows.map((row) => ({
  change: histories[Number(row.class) - 1],
  hectares: Math.round(row.hectares),
}));
writeFileSync(`${folder}/simulated-truth.csv`, rowsToCsv(truth));
const context = new JobContext({ raster }, fileHost());
const ground = await openMap(context, "raster", {});

/** Saves and returns what the ground has at a round's points. */
async function label(points: object[], round: number): Promise<Record<string, unknown>[]> {
  const rows = points as Record<string, unknown>[];
  const column = (name: string): Float64Array => Float64Array.from(rows, (row) => Number(row[name]));
  const found = await classesAtPoints(context, ground, {
    x: column("LON"),
    y: column("LAT"),
    crs: longitudeLatitude,
  });
  const labels = rows.map((row, i) => {
    const history = Number(found[i]);
    const [cover2020, cover2025] = coversOf(history).map((cover) => (cover === forest ? "forest" : "open"));
    return { ...row, cover2020, cover2025, change: histories[history - 1] };
  });
  writeFileSync(`${folder}/simulated-labels-${round}.csv`, rowsToCsv(labels));
  return labels;
}

const rules = [
  "loss: before = 1 and after = 2",
  "gain: before = 2 and after = 1",
  "forest: before = 1",
  "open",
];
const change = await functions.overlay({ layers: { before, after }, class: rules });
const map = { name: "change.tif", bytes: await toGeoTiff(change) };
const first = await functions.drawPoints({
  raster: map,
  borders: "loss",
  targetMargin: 0.25,
  blind: true,
  seed: 1,
});
const sample = await label(first.rows, 1);
const second = await functions.drawPoints({
  raster: map,
  design: first,
  sample,
  reference: "change",
  targetMargin: 0.15,
});
await label(second.rows, 2);
