import type { EstimateRow } from "@areaframe/base";
import { fillUnseen, mappedShares } from "@areaframe/core/small-area";
import { sum } from "@areaframe/core/statistics";
import type { JobContext } from "../context.ts";
import { readClassNames } from "../count/class-names.ts";
import { warnOfOverlaps } from "../count/count-notes.ts";
import { checkClassesAreData, countZones, expectCount } from "../count/count-zones.ts";
import { readZones, zoneOutlines } from "../count/zones.ts";
import type { Outcome } from "../job.ts";
import { type AreaFrame, type AreaSample, estimateAreas } from "../small-area/estimate-areas.ts";
import { usageError } from "../usage.ts";
import type { AcreageDetails, AcreageOptions } from "./acreage-job.ts";
import { cellSizes, type Layers } from "./cell-sizes.ts";
import { checkClasses, checkOverlaps, checkPlaces, checkReports, warnOfLand } from "./checks.ts";
import { groundOf, type Land, landOf, unitsPerHectare } from "./land.ts";
import { comparePixelCount, pixelCountFlags, pixelCountRows } from "./pixel-count.ts";
import { type Reports, readReports } from "./reports.ts";

export async function run(
  options: AcreageOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, AcreageDetails>> {
  checkOptions(options);
  await expectCount(context);
  const { warn } = context;
  const { unit } = options;
  const classes = [...new Set(options.classes)];
  const classNames = await readClassNames(context, options);
  const areas = await readZones(context, "areas", options.areaId);
  const segments = await readZones(context, "segments", options.segmentId);
  const strata =
    options.strata === undefined ? undefined : await readZones(context, "strata", options.stratumId);
  const reports = await readReports(segments, options, context);

  const counts = strata
    ? await countZones(
        context,
        options,
        [areas, segments, strata],
        [
          [0, 2],
          [1, 0, 2],
        ],
      )
    : await countZones(context, options, [areas, segments], [[0], [1, 0]]);
  const land = landOf(
    counts,
    classes,
    unitsPerHectare[unit],
    areas.ids.names.length,
    segments.ids.names.length,
  );
  const hectares = sum(counts.crossings[0].hectares);
  checkOverlaps(areas, counts.overlaps[0], "zones", hectares, warn);
  if (strata) checkOverlaps(strata, counts.overlaps[2], "strata", hectares, warn);
  warnOfOverlaps(segments, counts.overlaps[1], "zones", warn);
  checkClasses(counts, classes, warn);
  checkPlaces(land, reports, options, warn);
  const segmentGround = groundOf(land.segments);
  const inSample = (amounts: Float64Array): number => sum(Array.from(reports.segments, (i) => amounts[i]));
  const unseenInSegments = inSample(land.segments.unseen) / inSample(segmentGround);
  warnOfLand(land, unseenInSegments, unit, warn);

  const { frame, sample } = await surveyOf(land, reports, { areas, strata }, options, context);
  checkReports(reports, sample.x[0].values, options, warn);
  const asked = options.estimator?.filter((name) => name !== "pixel-count");
  const estimated = estimateAreas(frame, sample, { ...options, estimator: asked }, context);
  const lead = estimated.rows.filter(({ estimator }) => estimator === estimated.details.recommended);
  const counted = pixelCountRows(land.cells, areas.ids.names.length, lead);
  const region = areas.ids.names.length;
  return {
    rows: estimated.rows.concat(counted),
    flags: { ...estimated.flags, ...pixelCountFlags },
    details: {
      ...estimated.details,
      summary: [
        ...estimated.details.summary,
        comparePixelCount(counted[region], lead[region], land.cells, unit),
      ],
      unit,
      classes: classes.map(String).map((name) => ({ class: name, className: classNames.get(name) ?? null })),
      raster: counts.raster,
      unseenInSegments,
      outlines: await zoneOutlines(areas),
    },
  };
}

function checkOptions(options: AcreageOptions): void {
  if (options.frame !== undefined && options.segmentSize !== undefined) {
    throw usageError("frame", "and --segment-size both give the number of segments. Give only one.");
  }
  if (options.estimator?.every((name) => name === "pixel-count")) {
    throw usageError(
      "estimator",
      "pixel-count is always shown. Name an estimator to set beside it, or use count.",
    );
  }
  checkClassesAreData(options);
}

/** The land as a frame and a sample, with the mapped area of the crop as the auxiliary. */
async function surveyOf(
  { cells, segments }: Land,
  reports: Reports,
  layers: Layers,
  options: AcreageOptions,
  context: JobContext,
): Promise<{ frame: AreaFrame; sample: AreaSample }> {
  const { areas, strata } = layers;
  const placed = (area: Int32Array, stratum: Int32Array): Pick<AreaFrame, "area" | "stratum"> => ({
    area: { names: areas.ids.names, codes: area },
    stratum: strata && { names: strata.ids.names, codes: stratum },
  });
  const [area, stratum] = [segments.area, segments.stratum].map((codes) =>
    reports.segments.map((i) => codes[i]),
  );
  const size = await cellSizes(cells, { stratum, size: reports.size }, layers, options, context);
  const shares = mappedShares(cells, strata?.ids.names.length ?? 1);
  const [[inCells], [inSegments]] = [fillUnseen(cells, shares), fillUnseen(segments, shares)];
  return {
    frame: {
      file: areas.name,
      ...placed(cells.area, cells.stratum),
      size,
      means: [inCells.map((amount, cell) => amount / size[cell])],
      sizesAreApproximate: options.frame === undefined,
      unseenShare: groundOf(cells).map((ground, cell) => (ground > 0 ? cells.unseen[cell] / ground : 0)),
    },
    sample: {
      file: reports.file,
      numbering: { numberOf: (i) => reports.features[i], noun: "feature" },
      ...placed(area, stratum),
      y: reports.y,
      x: [
        { name: `mapped ${options.unit}`, values: Float64Array.from(reports.segments, (i) => inSegments[i]) },
      ],
    },
  };
}
