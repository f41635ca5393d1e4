/** Counties whose map errors are real, to draw points from. See docs/reference/test-data.md. */
import { groupBy } from "@areaframe/base";
import type { Land } from "@areaframe/core/map-accuracy/testing";
import { mean } from "@areaframe/core/statistics";
import { outsideCells } from "./design-coverage.ts";
import { rondoniaPixels } from "./real-errors.ts";

export interface RealLand {
  name: string;
  land: Land;
  /** Groups of neighbouring counties. */
  districts: number[][];
}

function emptyCounty(): number[][] {
  return [0, 1].map(() => [0, 0]);
}

/** Six districts: three bands of counties from west to east, each halved from north to south. */
function districtsAt(places: number[][]): number[][] {
  const split = (counties: number[], axis: number, parts: number): number[][] => {
    const sorted = counties.toSorted((a, b) => places[a][axis] - places[b][axis]);
    return [...groupBy(sorted, (k) => Math.floor((sorted.indexOf(k) * parts) / sorted.length)).values()];
  };
  return split([...places.keys()], 1, 3).flatMap((band) => split(band, 0, 2));
}

/** Cropland by MODIS and by digitised fields. The file of the province's segments says where each county lies. */
function province(name: string, segmentsFile: string): RealLand[] {
  const cells = outsideCells("data/real-errors/south-africa-cells.csv")?.filter(([own]) => own === name);
  if (!cells) return [];
  const counties = groupBy(cells, ([, area]) => area);
  const segments = groupBy(outsideCells(`data/real-errors/${segmentsFile}`) ?? [], ([, area]) => area);
  const land = Array.from(counties.values(), (rows) => {
    const county = emptyCounty();
    for (const [, , mapped, truth, count] of rows)
      county[1 - Number(mapped)][1 - Number(truth)] += Number(count);
    return county;
  });
  const places = Array.from(counties.keys(), (area) =>
    [3, 4].map((column) => mean(segments.get(area)?.map((row) => Number(row[column])) ?? [])),
  );
  return [{ name, land, districts: districtsAt(places) }];
}

async function rondonia(): Promise<RealLand[]> {
  const pixels = await rondoniaPixels();
  if (!pixels) return [];
  const { width, mapped, truth, countyOf } = pixels;
  const land = Array.from({ length: 24 }, emptyCounty);
  mapped.forEach((value, i) => {
    if (value >= 0 && truth[i] >= 0)
      land[countyOf(Math.floor(i / width), i % width)][1 - value][1 - truth[i]]++;
  });
  return [{ name: "Rondônia", land, districts: districtsAt(land.map((_, k) => [Math.floor(k / 6), k % 6])) }];
}

/** None, if the outside data is absent. */
export async function landsOfPoints(): Promise<RealLand[]> {
  return [
    ...province("Western Cape", "western-cape.csv"),
    ...province("Free State", "free-state.csv"),
    ...(await rondonia()),
  ];
}
