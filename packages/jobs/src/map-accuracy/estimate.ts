import { type AreaframeError, isRegion } from "@areaframe/base";
import { type MapAccuracyEstimator, mapAccuracyEstimators, withRest } from "@areaframe/core/map-accuracy";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { usageError } from "../framework/usage.ts";
import { chooseEstimators } from "../shared/choose-estimators.ts";
import { readDefinitions } from "../shared/derived/definitions.ts";
import { warnOfDerivedRows } from "../shared/derived/flags.ts";
import { observedColumns } from "../shared/derived/read-dates.ts";
import { answersOf, comparedEstimators } from "./answers.ts";
import { assess } from "./assess.ts";
import { capsOf, describeCaps, warnOfAssumption } from "./at-most.ts";
import { deriveFigures } from "./derive.ts";
import { detailsOf } from "./details.ts";
import {
  checkClasses,
  flagsOfEstimate,
  warnOfCounties,
  warnOfHiddenClasses,
  warnOfZeroErrors,
} from "./flags.ts";
import { describeLead } from "./lead.ts";
import type { EstimateOptions, GivenEstimateOptions } from "./options.ts";
import { type LabelledSample, readSample } from "./read-sample.ts";
import type { MapAccuracyDetails, MapAccuracyRow } from "./results.ts";
import { rowOf } from "./rows.ts";
import { summarizeEstimate } from "./summary.ts";

export async function run(
  given: GivenEstimateOptions,
  context: JobContext,
): Promise<Outcome<MapAccuracyRow, MapAccuracyDetails>> {
  const columns = observedColumns(given.dates, "reference", given.reference, "each point's true class");
  const options = { ...given, reference: columns[columns.length - 1] };
  const definitions = await readDefinitions(options, context);
  const labelled = await readSample(options, context);
  const estimators = chooseEstimators(mapAccuracyEstimators, {
    asked: options.estimator,
    refusal: (name) => refusalOf(name, labelled, options),
  });
  checkClasses(labelled, context.warn);
  const assessed = assess(labelled, options, context);
  const caps = capsOf(assessed, options);
  const derivation = deriveFigures(assessed, { definitions, caps, estimators }, options, context);
  const answers = options.dates ? [] : answersOf(estimators, assessed, options);
  const all = derivation.withCaps([
    ...answers.map((answer) => rowOf(answer, labelled.classNames, options)),
    ...derivation.rows,
  ]);
  const [built, figures] = [all.slice(0, answers.length), all.slice(answers.length)];
  const regionBy = (name: MapAccuracyEstimator, own = built): MapAccuracyRow[] =>
    own.filter((row) => row.estimator === name && isRegion(row));
  const [estimated, mapped] = comparedEstimators.map((name) => regionBy(name));
  const isAsked = ({ estimator }: MapAccuracyRow): boolean => estimators.some((name) => name === estimator);
  const rows = [
    ...built.filter(isAsked),
    ...figures.filter((row) => isAsked(row) || row.estimator === derivation.recommended),
  ];
  const details = {
    ...detailsOf(assessed, options),
    ...derivation.details,
    ...(caps.size > 0 && { atMost: describeCaps(caps, assessed) }),
  };

  warnOfHiddenClasses(assessed, options, estimated, context.warn);
  warnOfZeroErrors(estimated, details, labelled.classNames, context.warn);
  warnOfCounties(assessed, context.warn);
  warnOfDerivedRows(figures, context.warn);
  warnOfAssumption(details.atMost, rows, context.warn);
  const [recommended] = estimators.toSorted(
    (a, b) => mapAccuracyEstimators[a].preference - mapAccuracyEstimators[b].preference,
  );
  const lead = describeLead(
    { estimated, mapped, figures: regionBy("stratified", figures) },
    { ...assessed, asked: [...caps.keys()].at(0) ?? assessed.asked },
    derivation,
    details,
    options,
  );
  const { counties } = assessed;
  const hasRest = counties !== undefined && withRest({ ...assessed, counties }).length > counties.length;
  const summary = summarizeEstimate(
    { lead, rows, recommended, hasRest, n: all.find(isRegion)?.n ?? 0 },
    details,
    options.confidence,
    labelled.classNames,
  );
  const ofFigures = figures.map(({ variable }) => [variable, derivation.recommended]);
  return {
    rows,
    details: {
      summary,
      recommended,
      ...(figures.length > 0 &&
        recommended !== derivation.recommended && { recommendedByVariable: Object.fromEntries(ofFigures) }),
      ...details,
      ...(labelled.drawn && { seed: labelled.drawn.design.seed }),
    },
    flags: flagsOfEstimate,
  };
}

function refusalOf(
  name: MapAccuracyEstimator,
  { counties, mapped }: LabelledSample,
  { dates, continuous }: EstimateOptions,
): AreaframeError | undefined {
  const { needs, isModelled } = mapAccuracyEstimators[name];
  if ((dates || continuous) && (isModelled || needs === "map"))
    return usageError(
      "estimator",
      `${name} gives nothing with --${dates ? "dates" : "continuous"}. Leave it out.`,
    );
  const lacking = {
    points: false,
    counties: !counties && "--areas and --area-id",
    "counted counties":
      !counties?.[0].land &&
      "--areas and --area-id, and strata that are counted from --raster or --strata-raster",
    map: !mapped && "the map's own areas: --raster, and a frame in hectares",
  }[needs];
  return lacking ? usageError("estimator", `${name} needs ${lacking}.`) : undefined;
}
