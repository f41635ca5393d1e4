import { type AreaframeError, isRegion } from "@areaframe/base";
import { type MapAccuracyEstimator, mapAccuracyEstimators, withRest } from "@areaframe/core/map-accuracy";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { usageError } from "../framework/usage.ts";
import { chooseEstimators } from "../shared/choose-estimators.ts";
import { answersOf, comparedEstimators } from "./answers.ts";
import { assess } from "./assess.ts";
import { detailsOf } from "./details.ts";
import {
  checkClasses,
  flagsOfEstimate,
  warnOfCounties,
  warnOfHiddenClasses,
  warnOfZeroErrors,
} from "./flags.ts";
import type { EstimateOptions } from "./options.ts";
import { type LabelledSample, readSample } from "./read-sample.ts";
import type { MapAccuracyDetails, MapAccuracyRow } from "./results.ts";
import { rowOf } from "./rows.ts";
import { summarizeEstimate } from "./summary.ts";

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<MapAccuracyRow, MapAccuracyDetails>> {
  const labelled = await readSample(options, context);
  const estimators = chooseEstimators(mapAccuracyEstimators, {
    asked: options.estimator,
    refusal: (name) => refusalOf(name, labelled),
  });
  checkClasses(labelled, context.warn);
  const assessed = assess(labelled, options, context);
  const built = answersOf(estimators, assessed, options).map((answer) =>
    rowOf(answer, labelled.classNames, options),
  );
  const regionBy = (name: MapAccuracyEstimator): MapAccuracyRow[] =>
    built.filter((row) => row.estimator === name && isRegion(row));
  const [estimated, mapped] = comparedEstimators.map(regionBy);
  const rows = built.filter(({ estimator }) => estimators.some((name) => name === estimator));
  const details = detailsOf(assessed, options);

  warnOfHiddenClasses(assessed, options, context.warn);
  warnOfZeroErrors(estimated, details, labelled.classNames, context.warn);
  warnOfCounties(assessed, context.warn);
  const [recommended] = estimators.toSorted(
    (a, b) => mapAccuracyEstimators[a].preference - mapAccuracyEstimators[b].preference,
  );
  const { counties } = assessed;
  const hasRest = counties !== undefined && withRest({ ...assessed, counties }).length > counties.length;
  const summary = summarizeEstimate(
    { estimated, mapped, rows, recommended, hasRest },
    details,
    options.confidence,
    labelled.classNames,
  );
  return {
    rows,
    details: {
      summary,
      recommended,
      ...details,
      ...(labelled.drawn && { seed: labelled.drawn.design.seed }),
    },
    flags: flagsOfEstimate,
  };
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
