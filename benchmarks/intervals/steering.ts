/** Whole studies through the jobs: draw along the borders, label from the truth, and top up until the target is met. */
import { type EstimateRow, formatFixed, formatPercent } from "@areaframe/base";
import { mean } from "@areaframe/core/statistics";
import { longitudeLatitude } from "@areaframe/geo/crs";
import { runJob } from "@areaframe/jobs";
import { JobContext } from "@areaframe/jobs/framework/context";
import { count, drawPoints, estimateMapAccuracy } from "@areaframe/jobs/framework/job-list";
import { classesAtPoints } from "@areaframe/jobs/land/at-points";
import { openMap } from "@areaframe/jobs/land/map";
import { outsideFile } from "../design-coverage.ts";
import type { Workload } from "../harness.ts";

const replicates = 200;
const [raster, truth] = ["map", "truth"].map((name) =>
  outsideFile(`data/landcover/rondonia/${name}_cleared.tif`),
);

/** A window of the map, by its first column and row and its size in pixels. */
function windowOf(column: number, row: number, width: number, height: number): Record<string, unknown> {
  const [west, north] = [534_780 + 20 * column, 9_040_900 - 20 * row];
  const [east, south] = [west + 20 * width, north - 20 * height];
  const ring = [
    [west, north],
    [west, south],
    [east, south],
    [east, north],
    [west, north],
  ];
  return {
    type: "FeatureCollection",
    crs: { type: "name", properties: { name: "EPSG:32720" } },
    features: [
      { type: "Feature", properties: { id: 1 }, geometry: { type: "Polygon", coordinates: [ring] } },
    ],
  };
}

const cases = [
  { name: "a common class", areas: undefined, target: 0.05 },
  { name: "a rare class", areas: windowOf(0, 400, 300, 300), target: 0.15 },
  { name: "a rare class, badly mapped", areas: windowOf(900, 150, 300, 200), target: 0.2 },
];

async function study(
  { areas, target }: (typeof cases)[number],
  seed: number,
): Promise<EstimateRow & { n: number }> {
  const context = new JobContext({ truth }, {});
  const ground = await openMap(context, "truth", {});
  const sample: Record<string, unknown>[] = [];
  const common = { raster, areas, targetMargin: target };
  // The first round is planned for twice the margin, so that later ones are needed.
  const first = { ...common, targetMargin: 2 * target, borders: 1, seed };
  for (let design = await runJob(drawPoints, first); ; ) {
    const [x, y] = (["lon", "lat"] as const).map((name) =>
      design.rows.map((row) => (row as Record<string, number>)[name]),
    );
    const labels = await classesAtPoints(context, ground, { x, y, crs: longitudeLatitude });
    sample.push(...design.rows.map((row, i) => ({ ...row, label: labels[i] })));
    const given = { sample, design, reference: "label" };
    const next = await runJob(drawPoints, { ...common, ...given });
    if (next.rows.length === 0) {
      const { rows } = await runJob(estimateMapAccuracy, given);
      const row = rows.find(({ variable, estimator }) => variable === "1" && estimator === "stratified");
      return { ...(row as EstimateRow), n: sample.length };
    }
    design = next;
  }
}

export const run: Workload = async function* () {
  for (const own of raster ? cases : []) {
    const counted = await runJob(count, {
      raster: truth,
      ...(own.areas && { zones: own.areas, zoneId: "id" }),
    });
    const area = counted.rows.find((row) => row.class === "1")?.hectares as number;
    const ends: (EstimateRow & { n: number })[] = [];
    for (let seed = 1; seed <= replicates; seed++) ends.push(await study(own, seed));
    const bias = mean(ends.map(({ estimate }) => Number(estimate))) / area - 1;
    const coverage = mean(
      ends.map(({ lower, upper }) => Number(Number(lower) <= area && area <= Number(upper))),
    );
    yield {
      name: `steering, Rondônia, ${own.name}, to ±${formatPercent(own.target, 0)}`,
      figure: `bias ${formatPercent(bias)}, coverage ${formatPercent(coverage)}, ${formatFixed(mean(ends.map(({ n }) => n)), 0)} points`,
      target: "3% and 93%",
      met: Math.abs(bias) < 0.03 && coverage >= 0.93,
    };
  }
};
