/** Writes examples/second-year: a simulated later season for docs/tutorial-survey.md. Run it with `npx tsx`. */
import { mkdirSync, writeFileSync } from "node:fs";
import { Random } from "@areaframe/core/statistics";
import { toWorld } from "@areaframe/geo/points";
import { writeGeoTiff } from "@areaframe/geo/raster";
import { JobContext } from "@areaframe/jobs/framework/context";
import { classesAtPoints } from "@areaframe/jobs/land/at-points";
import { openMap } from "@areaframe/jobs/land/map";
import { fileHost } from "@areaframe/runner";
import { rowsToCsv } from "@areaframe/tables/write";
import { toGeoJson } from "../apps/library/src/common.ts";
import { functions } from "../apps/library/src/node.ts";

const folder = "examples/second-year";
const [wheat, fallow] = [24, 61];
/** Of each class, the share of its fields that change, and what they become. */
const changes: Record<string, [number, number]> = { [fallow]: [0.2, wheat], [wheat]: [0.08, fallow] };
/** The share of the changed fields that the map still shows as they were. */
const missed = 0.1;
const field = { width: 2, height: 4 };

const first = {
  raster: "examples/acreage/simulated-map.tif",
  truth: "examples/acreage/simulated-ground.tif",
};
const context = new JobContext(first, fileHost());
const [map, ground] = [await openMap(context, "raster", {}), await openMap(context, "truth", {})];
const { width, height, transform, crs } = map;
const places = Array.from({ length: width * height }, (_, at) => [at % width, Math.floor(at / width)]);
const centres = places.map(([column, row]) => toWorld(transform, column + 0.5, row + 0.5));
const points = { x: centres.map(([x]) => x), y: centres.map(([, y]) => y), crs };
const [mapped, grown] = [
  await classesAtPoints(context, map, points),
  await classesAtPoints(context, ground, points),
];
const random = new Random(1);
const draws = Array.from({ length: (width * height) / (field.width * field.height) }, () => random.uniform());

function later(classes: typeof mapped, seen: number): Uint8Array {
  const pixels = Uint8Array.from(places, ([column, row], at) => {
    const [share, next] = changes[grown[at]] ?? [0, 0];
    const draw =
      draws[(Math.floor(row / field.height) * width) / field.width + Math.floor(column / field.width)];
    const before = Number(classes[at]) || 0;
    return before && draw < share * seen ? next : before;
  });
  const [west, pixelSize, , north] = transform;
  return writeGeoTiff({ width, height, pixels, west, north, pixelSize, epsg: 5070, nodata: 0 });
}
mkdirSync(folder, { recursive: true });
writeFileSync(`${folder}/simulated-map-2.tif`, later(mapped, 1 - missed));

// The tutorial's frame and draws, with the later ground as the truth: its column stands for the visits.
const frame = await functions.frame({
  raster: first.raster,
  areas: "examples/acreage/counties.geojson",
  areaId: "county",
  segmentSize: 256,
  classes: `wheat=${wheat}`,
  stratifyBy: "4,24,61",
  breaks: [0.4, 0.75],
  truth: { name: "ground.tif", bytes: later(grown, 1) },
});
const population = { name: "frame.geojson", bytes: new TextEncoder().encode(await toGeoJson(frame)) };
const design = { frame: population, stratum: "stratum", selection: "balanced" } as const;
const drawn = await functions.drawStratified({ ...design, n: 130, seed: 1 });
const rotated = await functions.drawStratified({ ...design, previous: drawn.rows, keep: 0.8, seed: 2 });
writeFileSync(`${folder}/simulated-sheet-2.csv`, rowsToCsv(rotated.rows));
const hectares = Math.round(frame.rows.reduce((sum, row) => sum + Number(row.true_wheat), 0));
writeFileSync(`${folder}/simulated-truth-2.csv`, rowsToCsv([{ area: "Whole region", wheat: hectares }]));
