import { type EstimateRow, flagsRaised } from "@areaframe/base";
import {
  type AreaLevelFit,
  type AreaLevelSurvey,
  directArea,
  directRegion,
  extrapolatedAreas,
  hasVariance,
} from "@areaframe/core/area-level";
import { notableShare } from "@areaframe/core/small-area";
import {
  benchmarkedRow,
  benchmarkFactor,
  type Estimate,
  estimateRow,
  officialRow,
  type RowSettings,
  sum,
} from "@areaframe/core/statistics";
import type { EstimateOptions } from "./options.ts";
import type { AreaFrame } from "./read-frame.ts";
import type { DirectVariable } from "./read-sample.ts";

/** One estimator's answer for each area, and for their sum. */
export interface Answers {
  areas: Estimate[];
  region: Estimate;
}

/** The estimates as they were given. The region's is the survey's own if it has one, and otherwise their sum. */
export function directAnswers(
  survey: AreaLevelSurvey,
  { names, places }: AreaFrame,
  direct: DirectVariable,
): Answers {
  const given = direct.region;
  const limits = new Map(direct.limits?.map((own, row) => [places[direct.area[row]], own]));
  const areas = names.map((area, k): Estimate => {
    const isSampled = !Number.isNaN(survey.y[k]);
    return {
      estimator: "direct",
      area,
      ...directArea(survey, k),
      limits: isSampled && hasVariance(survey, k) ? limits.get(k) : undefined,
      flags: flagsRaised({ unsampled: !isSampled, "no-variance": isSampled && !hasVariance(survey, k) }),
    };
  });
  const region = directRegion(survey, given);
  const flags = Number.isNaN(region.estimate)
    ? ["incomplete"]
    : flagsRaised({ "no-variance": Number.isNaN(region.variance) });
  return { areas, region: { estimator: "direct", area: null, ...region, limits: given?.limits, flags } };
}

export function modelAnswers(
  estimator: string,
  survey: AreaLevelSurvey,
  frame: AreaFrame,
  fit: AreaLevelFit | undefined,
): Answers {
  const isNoisy = fit !== undefined && survey.sampleSizes !== undefined && estimator === "fay-herriot";
  const common = flagsRaised({
    "not-fitted": !fit,
    "noisy-errors": isNoisy,
    "no-area-effect": fit?.line.areaVariance === 0,
  });
  const isBeyond = extrapolatedAreas(survey, fit?.line.kept ?? []);
  const answerOf = (k: number, n: number, flags: string[]): Estimate => {
    const prediction = fit?.predictions[k];
    const isKnown = prediction !== undefined && !Number.isNaN(prediction.estimate);
    return {
      estimator,
      area: frame.names[k] ?? null,
      ...(isKnown ? prediction : { estimate: Number.NaN, variance: Number.NaN }),
      degreesOfFreedom: Infinity,
      n,
      flags: [...flags, ...common, ...(fit && !isKnown ? ["group-unsampled"] : [])],
    };
  };
  const areas = frame.names.map((_, k) => {
    const isSampled = !Number.isNaN(survey.y[k]);
    const conditions = {
      unsampled: !isSampled,
      "se-imputed": fit !== undefined && isSampled && !hasVariance(survey, k),
      extrapolated: isBeyond[k] > 0,
      "partly-unseen": (frame.unseenShare?.[k] ?? 0) > notableShare,
    };
    return answerOf(k, directArea(survey, k).n, flagsRaised(conditions));
  });
  return { areas, region: answerOf(areas.length, sum(areas.map(({ n }) => n)), []) };
}

/** What `--benchmark` multiplies an estimator by; NaN if an area has no estimate, or their sum is not positive. */
export function factorOf({ areas }: Answers, benchmark: number): number {
  return benchmarkFactor(sum(areas.map(({ estimate }) => estimate)), benchmark);
}

export function rowsOf(
  answers: Answers,
  settings: RowSettings,
  { benchmark, benchmarkSe }: EstimateOptions,
  hasRegion: boolean,
): EstimateRow[] {
  const { areas, region } = answers;
  const rowOf = (answer: Estimate): EstimateRow => estimateRow(answer, settings);
  if (benchmark === undefined) return (hasRegion ? [...areas, region] : areas).map(rowOf);
  const factor = factorOf(answers, benchmark);
  if (Number.isNaN(factor))
    return [...areas, region].map((own) =>
      rowOf({ ...own, flags: [...(own.flags ?? []), "not-benchmarked"] }),
    );
  const official = { benchmark, benchmarkSe };
  return [
    ...areas.map((own) => benchmarkedRow(own, factor, official, settings)),
    officialRow(region, official, settings),
  ];
}
