/** The populations of segments on which the county estimators are tried. See docs/reference/test-data.md. */
import { allocate } from "../packages/core/src/sampling/index.ts";
import { type Census, takeCensus } from "../packages/core/src/small-area/index.ts";
import { crops, simulateLand, unevenSample } from "../packages/core/src/small-area/testing/land.ts";
import { outsideCells } from "./design-coverage.ts";
import { type PixelPair, rondoniaPixels } from "./real-errors.ts";

export interface Case {
  name: string;
  census: Census;
  sampleSizes: number[];
}

/** A row is the area, the stratum, y and x. The areas make four districts. */
function censusOf(rows: (string | number)[][]): Census {
  const [areas, strata] = [0, 1].map((i) => [...new Set(rows.map((row) => row[i]))].sort());
  return takeCensus({
    areaCount: areas.length,
    stratumCount: strata.length,
    area: Int32Array.from(rows, (row) => areas.indexOf(row[0])),
    stratum: Int32Array.from(rows, (row) => strata.indexOf(row[1])),
    y: Float64Array.from(rows, (row) => Number(row[2])),
    x: [Float64Array.from(rows, (row) => Number(row[3]))],
    district: Int32Array.from(areas, (_, k) => Math.floor((4 * k) / areas.length)),
  });
}

/** Areas of under `leastRows` are left out. */
function readCensus(file: string, columns: string[], leastRows = 0): Census {
  const [header, ...lines] = outsideCells(file) ?? [];
  const complete = lines
    .map((cells) => columns.map((column) => cells[header.indexOf(column)]))
    .filter(([, , y, x]) => Number.parseFloat(y) >= 0 && Number.parseFloat(x) >= 0);
  const counts = new Map<string, number>();
  for (const [area] of complete) counts.set(area, (counts.get(area) ?? 0) + 1);
  return censusOf(complete.filter(([area]) => (counts.get(area) ?? 0) >= leastRows));
}

/** Segments of 10 × 10 pixels that have no gap, in three strata by the map: under 1% cleared, under half, and the rest. */
async function rondoniaCensus(): Promise<Census> {
  const { width, height, mapped, truth, countyOf } = (await rondoniaPixels()) as PixelPair;
  const rows: number[][] = [];
  for (let top = 0; top + 10 <= height; top += 10) {
    for (let left = 0; left + 10 <= width; left += 10) {
      const pixels = Array.from(
        { length: 100 },
        (_, i) => (top + Math.floor(i / 10)) * width + left + (i % 10),
      );
      const [y, x] = [truth, mapped].map((values) => pixels.reduce((total, i) => total + values[i], 0));
      if (y + x >= 0) rows.push([countyOf(top, left), Number(x > 0) + Number(x >= 50), 0.04 * y, 0.04 * x]);
    }
  }
  return censusOf(rows);
}

function thinAndDense(name: string, census: Census, thin: number[]): Case[] {
  return [thin, thin.map((n) => 4 * n)].map((sampleSizes) => ({ name, census, sampleSizes }));
}

/** The map's errors are real. Samples are in proportion to the strata, with about 2.5 and 10 segments a county. */
export async function realErrorCases(): Promise<Case[]> {
  const provinceOf = (file: string): Census =>
    readCensus(`data/real-errors/${file}.csv`, ["area", "stratum", "true_2011", "mapped"]);
  const populations: [string, Census, number][] = [
    ["Western Cape", provinceOf("western-cape"), 100],
    ["Free State", provinceOf("free-state"), 100],
    ["Rondônia", await rondoniaCensus(), 60],
  ];
  return populations.flatMap(([name, census, thin]) =>
    [thin, 4 * thin].map((n) => ({ name, census, sampleSizes: allocate(n, census.frame.stratumSize) })),
  );
}

/** The land is real. The Illinois maps' errors are simulated, and an earlier census stands for the map of the US. */
export function realLandCases(): Case[] {
  const surveys = ["corn", "wheat", "grass", "alfalfa", "woods"].flatMap((crop) => {
    const census = readCensus(
      "cases/surveys/population.csv",
      ["county", "stratum", crop, `mapped_${crop}`],
      20,
    );
    return thinAndDense(`Illinois ${crop}`, census, [50, 30, 20, 3, 5]);
  });
  const degraded = readCensus(
    "cases/illinois/population.csv",
    ["county", "stratum", "hectares", "pixels"],
    20,
  );
  const states = ["acres", "farms", "largef"].map((item) => {
    const census = readCensus("data/tables/agpop.csv", ["state", "region", `${item}92`, `${item}87`], 20);
    return { name: `US ${item}`, census, sampleSizes: allocate(300, census.frame.stratumSize) };
  });
  return [...surveys, ...thinAndDense("Illinois corn, second map", degraded, [45, 35, 20]), ...states];
}

export function simulatedCases(): Case[] {
  return Object.entries(crops).flatMap(([name, crop], i) =>
    thinAndDense(`Simulated, ${name}`, simulateLand(crop, i + 1), unevenSample),
  );
}
