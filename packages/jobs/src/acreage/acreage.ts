import { countOf, type EstimateRow, printable, type Warn } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import type { Rewording } from "../framework/rewording.ts";
import { refuseOptions, usageError } from "../framework/usage.ts";
import { warnOfFills } from "../land/fills.ts";
import { warnOfOverlaps } from "../land/zone-warnings.ts";
import { zoneOutlines } from "../shared/zones.ts";
import type { NamedSurveys } from "../small-area/change/surveys.ts";
import { ofOneYear, previousOf, withChange } from "../small-area/change/with-change.ts";
import { estimateSeparately } from "../small-area/estimate-separately.ts";
import { warnOfAssumedDesign } from "./assumed-design.ts";
import { describeReturns } from "./check-returns.ts";
import {
  checkClasses,
  checkOverlaps,
  checkPlaces,
  warnOfLand,
  warnOfLargeReports,
  warnOfScale,
} from "./flags.ts";
import { influentialReports } from "./influence.ts";
import { checkBenchmark } from "./land-limit.ts";
import type { AcreageOptions } from "./options.ts";
import { comparePixelCounts, pixelCountFlags, pixelCountRows, showsAreas } from "./pixel-count.ts";
import { cellSizes } from "./read-frame.ts";
import { readScene, type Scene, unseenInSegments } from "./read-land.ts";
import type { AcreageDetails } from "./results.ts";
import { segmentsIn } from "./saved-frame.ts";
import { checkSuppression, suppress, suppresses } from "./suppression/suppress.ts";
import { asDrawn, type CropSurvey, namedSurveys, sizedSegments, surveysOf } from "./surveys.ts";
import { warnOfWeakMap } from "./weak-map.ts";
import { readYields } from "./yield/read-yields.ts";
import { withYield } from "./yield/with-yield.ts";

type Estimated = ReturnType<typeof estimateSeparately>;

export async function run(
  options: AcreageOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, AcreageDetails> & Rewording> {
  const { warn } = context;
  checkOptions(options);
  checkSuppression(options);
  const previous = await previousOf(options, context);
  const scene = await readScene(options, context);
  checkBenchmark(scene, options);
  checkScene(scene, options, warn);
  const yields = readYields(scene.reports, options, warn);
  if (!options.continuous)
    warnOfFills(scene.map, { survey: { ...scene.counts.tables, areas: scene.areas.ids.names } }, warn);
  const segments = sizedSegments(scene);
  const surveys = surveysOf(
    scene,
    scene.frame
      ? segmentsIn(scene.lands[0].cells, scene.frame)
      : await cellSizes(scene.lands[0].cells, segments, scene, options, context),
    options,
  );
  checkReports(scene, surveys, options, warn);
  if (!scene.frame) warnOfAssumedDesign(scene, segments, options, warn);
  const estimator = ofOneYear(options.estimator?.filter((name) => name !== "pixel-count"));
  const drawn = scene.frame ? surveys : surveys.map((survey) => asDrawn(survey, segments, options));
  const estimated = estimateSeparately(drawn, { ...options, estimator }, context);
  const influence = influentialReports(scene, surveys, drawn, options);
  const year = describe(
    scene,
    estimated,
    { influence, outlines: await zoneOutlines(scene.areas, context) },
    options,
  );
  const named = (own: CropSurvey[]): NamedSurveys => namedSurveys(scene, own, options);
  const harvested = withYield(year, drawn, yields, options, warn);
  const whole =
    options.keepReports || previous
      ? withChange(harvested, { ...named(drawn), previous }, options, context)
      : harvested;
  return suppresses(options)
    ? suppress(whole, { surveys: drawn, yields, previous, named }, options, context)
    : whole;
}

function checkOptions(options: AcreageOptions): void {
  if (options.continuous) refuseOptions(options, ["classes", "legend"], "with --continuous");
  else if (!options.classes)
    throw usageError(
      "classes",
      "is needed: the map's classes for the crop. For a map of amounts, give --continuous.",
    );
  if (options.frame !== undefined && options.segmentSize !== undefined) {
    throw usageError("frame", "and --segment-size both give the number of segments. Give only one.");
  }
  if (options.drawn === "by-size")
    refuseOptions(
      options,
      ["frame", "segmentSize"],
      "with --drawn by-size, which needs only the land's area",
    );
  if (options.estimator?.every((name) => name === "pixel-count")) {
    throw usageError(
      "estimator",
      "pixel-count is always shown. Name an estimator to set beside it, or use count.",
    );
  }
}

function checkScene(scene: Scene, options: AcreageOptions, warn: Warn): void {
  const { areas, segments, strata, counts, crops, lands, reports } = scene;
  const hectares = sum(counts.tables.cells.hectares);
  if (!scene.frame) {
    checkOverlaps(areas, counts.overlaps.areas, "zones", hectares, warn);
    if (strata) checkOverlaps(strata, counts.overlaps.strata, "strata", hectares, warn);
    warnOfOverlaps(segments, counts.overlaps.segments, "zones", warn);
  }
  for (const crop of crops) checkClasses(counts, crop.classes, warn);
  checkPlaces(lands[0], reports, options, warn);
  warnOfLand(lands, crops, unseenInSegments(scene), options.unit, warn);
}

function checkReports(scene: Scene, surveys: CropSurvey[], options: AcreageOptions, warn: Warn): void {
  warnOfLargeReports(scene.reports, options, warn);
  for (const { sample } of surveys) {
    const mapped = sample.x[0].values;
    for (const variable of sample.y) {
      const hasBetterClass = warnOfWeakMap(variable, mapped, scene, warn);
      if (!hasBetterClass && showsAreas(scene.counts)) warnOfScale(variable, sample.y, mapped, options, warn);
    }
  }
}

function describeDesign({ frame, strata, places }: Scene): string[] {
  if (!frame) return [];
  const within = strata ? `, within ${countOf(strata.ids.names.length, "stratum", "strata")}` : "";
  return [
    `The sample was drawn from the ${countOf(sum(frame.size), "segment")} of ${printable(frame.cells.name)}${within}${places ? ", with spatial balance" : ""}.`,
  ];
}

/** Sets the pixel counts beside the estimates, and adds what a report needs. */
function describe(
  scene: Scene,
  estimated: Estimated,
  more: Pick<AcreageDetails, "influence" | "outlines">,
  { unit }: AcreageOptions,
): Outcome<EstimateRow, AcreageDetails> {
  const { areas, crops, lands, map } = scene;
  const { recommended, summary, variables } = estimated.details;
  const areaCount = areas.ids.names.length;
  const region = areaCount + (scene.district?.names.length ?? 0);
  const leads = estimated.rows.filter(({ estimator }) => estimator === recommended);
  const counted = (showsAreas(scene.counts) ? crops : []).map((crop, j) => {
    const own = leads.filter(({ variable }) => crop.variables.includes(variable));
    const rows = pixelCountRows(lands[j].cells, { areaCount, district: scene.district?.codes }, own);
    return { rows, count: rows[region], lead: own[region] };
  });
  const classes = [...new Set(crops.flatMap((crop) => crop.classes))];
  return {
    rows: estimated.rows.concat(counted.flatMap(({ rows }) => rows)),
    flags: { ...estimated.flags, ...pixelCountFlags },
    details: {
      ...estimated.details,
      summary: [
        ...summary,
        ...describeDesign(scene),
        ...describeReturns(scene.reports),
        counted.length
          ? comparePixelCounts(counted, lands[0].cells, unit)
          : "The map's values are not shares from 0 to 1, so it gives no area of its own to compare.",
      ],
      variables: variables.map((own, j) => ({ ...own, classes: (crops[j] ?? crops[0]).classes })),
      unit,
      classes: classes.map((name) => ({ class: name, className: map.legend.get(name) ?? null })),
      raster: scene.counts.raster,
      unseenInSegments: unseenInSegments(scene),
      ...more,
    },
  };
}
