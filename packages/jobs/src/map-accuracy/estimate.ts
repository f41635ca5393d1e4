import { type AreaframeError, isUnmapped } from "@areaframe/base";
import {
  assessMap,
  designOf,
  errorMatrix,
  gridSize,
  type MapAccuracyEstimator,
  mapAccuracyEstimators,
  pointsToHalveMargin,
  rangeOfArea,
  rangeOfOverallAccuracy,
} from "@areaframe/core/map-accuracy";
import { finiteOrNull } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { usageError } from "../framework/usage.ts";
import { chooseEstimators } from "../shared/choose-estimators.ts";
import { varianceGroups } from "../shared/variance-groups.ts";
import { describeAccuracies } from "./accuracies.ts";
import {
  checkClasses,
  flagsOfEstimate,
  warnOfCounties,
  warnOfHiddenClasses,
  warnOfZeroErrors,
} from "./flags.ts";
import type { EstimateOptions } from "./options.ts";
import { type LabelledSample, readSample } from "./read-sample.ts";
import type { Agreement, MapAccuracyDetails, MapAccuracyRow } from "./results.ts";
import { type AssessedMap, regionRows, rowsByClass } from "./rows.ts";
import { sourcesOf } from "./sources.ts";
import { shares, summarizeEstimate } from "./summary.ts";

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<MapAccuracyRow, MapAccuracyDetails>> {
  const labelled = await readSample(sourcesOf(options), options, context);
  const estimators = chooseEstimators(mapAccuracyEstimators, {
    asked: options.estimator,
    refusal: (name) => refusalOf(name, labelled),
  });
  const assessed = assess(labelled, options, context);
  const rows = rowsByClass(estimators, assessed, options);
  const details = detailsOf(assessed, options);

  const [estimated, mapped] = (["stratified", "pixel-count"] as const).map((name) =>
    regionRows(name, assessed, options),
  );
  warnOfHiddenClasses(assessed, options, context.warn);
  warnOfZeroErrors(estimated, details, labelled.classNames, context.warn);
  warnOfCounties(assessed, context.warn);
  const [recommended] = estimators.toSorted(
    (a, b) => mapAccuracyEstimators[a].preference - mapAccuracyEstimators[b].preference,
  );
  const summary = summarizeEstimate(
    { estimated, mapped, rows, recommended },
    details,
    options.confidence,
    labelled.classNames,
  );
  return { rows, details: { summary, recommended, ...details }, flags: flagsOfEstimate };
}

function refusalOf(
  name: MapAccuracyEstimator,
  { counties, mapped }: LabelledSample,
): AreaframeError | undefined {
  const lacking = {
    points: false,
    counties: !counties && "--areas and --area-id",
    "counted counties":
      !counties?.[0].land &&
      "--areas and --area-id, and strata that are counted from --raster or --strata-raster",
    map: !mapped && "the map's own areas: --raster, and a frame in hectares",
  }[mapAccuracyEstimators[name].needs];
  return lacking ? usageError("estimator", `${name} needs ${lacking}.`) : undefined;
}

/** The strata that have both area and points, in the groups that share a variance. */
function groupStrata(
  { sampleFile, strata, pixels, sample }: LabelledSample,
  collapse: boolean,
  { warn }: JobContext,
): number[][] {
  const sampled = [...strata.keys()].filter((h) => sample.areas[h] > 0 && sample.points[h] > 0);
  const design = {
    file: sampleFile,
    names: sampled.map((h) => strata[h]),
    sizes: sampled.map((h) => (pixels[h] === 1 ? 1 : Infinity)),
    sampleSizes: sampled.map((h) => sample.points[h]),
  };
  return varianceGroups(design, collapse, warn).map((group) => group.map((h) => sampled[h]));
}

/** Where the map may find less than this share of a class, most of it may lie where the map cannot place it. */
const leastFound = 0.5;

function assess(labelled: LabelledSample, options: EstimateOptions, context: JobContext): AssessedMap {
  const { sample, classes, counties } = labelled;
  const unsampled = checkClasses(labelled, context.warn);
  const design = designOf(sample, groupStrata(labelled, options.collapseStrata, context));
  const inCells = new Set(
    sample.cells.flatMap(({ mapped, labels }) => [mapped, ...labels.map(({ reference }) => reference)]),
  );
  const seen = [...classes.keys()].filter((k) => inCells.has(k));
  if (counties)
    context.spend(
      counties.length * seen.length * design.groups.length * (gridSize / 4),
      "Give fewer areas, or merge some classes.",
    );
  const assessment = assessMap(sample, design, options.confidence);
  const isLand = (k: number): boolean =>
    inCells.has(k) && !isUnmapped(classes[k]) && assessment.areas[k].estimate >= 0;
  return {
    ...labelled,
    unsampled,
    design,
    assessment,
    seen,
    hidden: classes.map((_, k) =>
      isLand(k) ? pointsToHalveMargin(sample, design, k, options.confidence) : [],
    ),
    weak: counties
      ? seen.filter((k) => isLand(k) && !(assessment.producersAccuracy[k].limits.lower >= leastFound))
      : [],
  };
}

function agreementOf(
  { agreement, sample, design, classes, seen }: AssessedMap,
  { statistic }: EstimateOptions,
): Agreement | undefined {
  const scale = statistic === "mean" ? 1 / design.area : 1;
  const areaOf = (k: number): Agreement["areas"][number] => {
    const { lowest, highest } = rangeOfArea(sample, design, k);
    return { class: classes[k], lowest: lowest * scale, highest: highest * scale };
  };
  return (
    agreement && {
      ...agreement,
      overallAccuracy: rangeOfOverallAccuracy(sample, design),
      areas: seen.filter((k) => !isUnmapped(classes[k])).map(areaOf),
    }
  );
}

function detailsOf(assessed: AssessedMap, options: EstimateOptions): MapAccuracyDetails {
  const { classes, strata, sample, design, assessment, unit, unsampled, unmapped, outlines, leftOut } =
    assessed;
  const { counts, proportions } = errorMatrix(sample);
  const agreement = agreementOf(assessed, options);
  const pointsToHalve = assessed.hidden.flatMap((needed, k) =>
    needed.map(({ stratum, more }) => ({ class: classes[k], stratum: strata[stratum], morePoints: more })),
  );
  return {
    unit: options.statistic === "mean" ? shares : unit,
    regionArea: design.area,
    excludedAreas: [...unsampled, ...unmapped],
    errorMatrix: { classes, counts, proportions: proportions.map((row) => row.map(finiteOrNull)) },
    ...describeAccuracies(assessment, classes, options),
    ...(!sample.strataAreClasses && {
      strata: strata.map((stratum, h) => ({
        stratum,
        size: sample.areas[h],
        n: sample.points[h],
        weight: design.weights[h],
      })),
    }),
    ...(agreement && { agreement }),
    ...(pointsToHalve.length > 0 && { pointsToHalve }),
    ...(leftOut.length > 0 && { pointsLeftOut: leftOut }),
    ...(outlines && { outlines }),
  };
}
