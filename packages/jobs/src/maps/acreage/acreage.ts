import type { EstimateRow } from "@areaframe/base";
import { fillUnseen, mappedShares } from "@areaframe/core/small-area";
import { sum } from "@areaframe/core/statistics";
import type { AreaFrame, AreaSample } from "../../designs/small-area/estimate-areas.ts";
import { estimateSeparately } from "../../designs/small-area/estimate-separately.ts";
import type { JobContext } from "../../framework/context.ts";
import type { Outcome } from "../../framework/job.ts";
import { usageError } from "../../framework/usage.ts";
import { readZones, zoneOutlines } from "../../shared/zones.ts";
import { readClassNames } from "../count/class-names.ts";
import { warnOfOverlaps } from "../count/count-notes.ts";
import { checkClassesAreData, countZones, expectCount } from "../count/count-zones.ts";
import { cellSizes, type Layers } from "./cell-sizes.ts";
import {
  checkClasses,
  checkOverlaps,
  checkPlaces,
  warnOfLand,
  warnOfLargeReports,
  warnOfScale,
} from "./checks.ts";
import { cropsOf } from "./crops.ts";
import type { AcreageDetails, AcreageOptions } from "./jobs.ts";
import { groundOf, type Land, landOf, unitsPerHectare } from "./land.ts";
import { checkBenchmark, flagExcess, landLimitFlags, landLimits } from "./land-limit.ts";
import { comparePixelCounts, pixelCountFlags, pixelCountRows } from "./pixel-count.ts";
import { type Reports, readReports } from "./reports.ts";
import { warnOfWeakMap } from "./weak-map.ts";

export async function run(
  options: AcreageOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, AcreageDetails>> {
  checkOptions(options);
  const { warn } = context;
  const { unit } = options;
  const crops = cropsOf(options, warn);
  const classes = [...new Set(crops.flatMap((crop) => crop.classes))];
  checkClassesAreData({ classes, nodata: options.nodata });
  await expectCount(context);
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
  const region = areas.ids.names.length;
  const entries = sum(counts.crossings.map((crossing) => crossing.classes.length));
  context.spend((reports.y.length - 1) * entries, "Give fewer variables.");
  const lands = crops.map((crop) =>
    landOf(counts, crop.classes, unitsPerHectare[unit], region, segments.ids.names.length),
  );
  // The crops' lands differ only in what is mapped.
  const [land] = lands;
  const hectares = sum(counts.crossings[0].hectares);
  checkOverlaps(areas, counts.overlaps[0], "zones", hectares, warn);
  if (strata) checkOverlaps(strata, counts.overlaps[2], "strata", hectares, warn);
  warnOfOverlaps(segments, counts.overlaps[1], "zones", warn);
  for (const crop of crops) checkClasses(counts, crop.classes, warn);
  const limits = landLimits(counts.crossings[0], areas.ids.names, options);
  checkBenchmark(limits, options);
  checkPlaces(land, reports, options, warn);
  const segmentGround = groundOf(land.segments);
  const inSample = (amounts: Float64Array): number => sum(Array.from(reports.segments, (i) => amounts[i]));
  const unseenInSegments = inSample(land.segments.unseen) / inSample(segmentGround);
  warnOfLand(lands, crops, unseenInSegments, unit, warn);

  const layers = { areas, strata };
  const sampled = { stratum: reports.segments.map((i) => land.segments.stratum[i]), size: reports.size };
  const size = await cellSizes(land.cells, sampled, layers, options, context);
  const surveys = crops.map(({ variables }, j) => {
    const y = reports.y.filter(({ name }) => variables.includes(name));
    const auxiliary = `mapped ${unit}${crops.length > 1 ? ` of ${variables[0]}` : ""}`;
    return surveyOf(lands[j], size, { ...reports, y }, auxiliary, layers, options);
  });
  warnOfLargeReports(reports, options, warn);
  for (const { sample } of surveys) {
    const mapped = sample.x[0].values;
    for (const variable of sample.y) {
      const hasBetterClass = warnOfWeakMap(variable, mapped, { counts, reports, classNames }, warn);
      if (!hasBetterClass) warnOfScale(variable, sample.y, mapped, options, warn);
    }
  }
  const asked = options.estimator?.filter((name) => name !== "pixel-count");
  const estimated = estimateSeparately(surveys, { ...options, estimator: asked }, context);
  const { recommended, summary, variables } = estimated.details;
  flagExcess(estimated.rows, limits, recommended as string, warn);
  const leads = estimated.rows.filter(({ estimator }) => estimator === recommended);
  const counted = crops.map((crop, j) => {
    const own = leads.filter(({ variable }) => crop.variables.includes(variable));
    const rows = pixelCountRows(lands[j].cells, region, own);
    return { rows, count: rows[region], lead: own[region] };
  });
  return {
    rows: estimated.rows.concat(counted.flatMap(({ rows }) => rows)),
    flags: { ...estimated.flags, ...landLimitFlags, ...pixelCountFlags },
    details: {
      ...estimated.details,
      summary: [...summary, comparePixelCounts(counted, land.cells, unit)],
      variables: variables.map((own, j) => ({ ...own, classes: (crops[j] ?? crops[0]).classes.map(String) })),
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
}

/** The land as a frame and a sample, with the mapped area of the crop as the auxiliary. */
function surveyOf(
  { cells, segments }: Land,
  size: Float64Array,
  reports: Reports,
  auxiliary: string,
  { areas, strata }: Layers,
  options: AcreageOptions,
): { frame: AreaFrame; sample: AreaSample } {
  const placed = (area: Int32Array, stratum: Int32Array): Pick<AreaFrame, "area" | "stratum"> => ({
    area: { names: areas.ids.names, codes: area },
    stratum: strata && { names: strata.ids.names, codes: stratum },
  });
  const [area, stratum] = [segments.area, segments.stratum].map((codes) =>
    reports.segments.map((i) => codes[i]),
  );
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
      x: [{ name: auxiliary, values: Float64Array.from(reports.segments, (i) => inSegments[i]) }],
    },
  };
}
