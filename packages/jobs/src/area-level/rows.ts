import { type EstimateRow, flagsRaised } from "@areaframe/base";
import { type AreaLevelFit, type AreaLevelSurvey, hasVariance } from "@areaframe/core/area-level";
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

/** An area is flagged when more than this share of it was not seen. */
const notableShare = 0.1;

function sampleSizeOf({ y, sampleSizes }: AreaLevelSurvey, area: number): number {
  return Number.isNaN(y[area]) ? 0 : (sampleSizes?.[area] ?? 1);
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
      estimate: survey.y[k],
      variance: hasVariance(survey, k) ? survey.variances[k] : Number.NaN,
      degreesOfFreedom: survey.sampleSizes ? survey.sampleSizes[k] - 1 : Infinity,
      limits: isSampled && hasVariance(survey, k) ? limits.get(k) : undefined,
      n: sampleSizeOf(survey, k),
      flags: flagsRaised({ unsampled: !isSampled, "no-variance": isSampled && !hasVariance(survey, k) }),
    };
  });
  const n = given?.n || sum(areas.map((own) => own.n));
  const estimate = given?.y ?? sum(survey.y);
  const variance = given ? given.se ** 2 : sum(areas.map((own) => own.variance));
  const flags = Number.isNaN(estimate)
    ? ["incomplete"]
    : flagsRaised({ "no-variance": Number.isNaN(variance) });
  const degreesOfFreedom = survey.sampleSizes ? n - 1 : Infinity;
  return {
    areas,
    region: {
      estimator: "direct",
      area: null,
      estimate,
      variance,
      degreesOfFreedom,
      limits: given?.limits,
      n,
      flags,
    },
  };
}

/** Whether each area has a covariate that lies beyond those of the areas with an estimate, by a tenth of their range. */
function extrapolatedAreas({ x, y }: AreaLevelSurvey, kept: readonly boolean[]): Uint8Array {
  const isBeyond = new Uint8Array(y.length);
  for (const values of x.filter((_, j) => kept[j])) {
    const seen = values.filter((_, area) => !Number.isNaN(y[area])).sort();
    const [low, high] = [seen[0], seen[seen.length - 1]];
    values.forEach((value, area) => {
      if (Math.max(low - value, value - high) > (high - low) / 10) isBeyond[area] = 1;
    });
  }
  return isBeyond;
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
    return answerOf(k, sampleSizeOf(survey, k), flagsRaised(conditions));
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
