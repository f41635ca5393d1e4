/** This year's surveys, as seasons. */
import type { Warn } from "@areaframe/base";
import { type CurrentSeason, seasonOf, type Unseen } from "@areaframe/core/change";
import { SampleFits, Tabulation } from "@areaframe/core/small-area";
import { sumBy } from "@areaframe/core/statistics";
import type { EstimationOptions } from "../options.ts";
import { type AreaFrame, type AreaSample, matchSurvey, type Survey } from "../survey.ts";
import { lendersOf } from "../thin-strata.ts";

/** Surveys of the same cells and segments, each with auxiliaries of its own. */
export interface NamedSurveys {
  surveys: { frame: AreaFrame; sample: AreaSample }[];
  /** Each sampled segment's name, which is the same from year to year. */
  ids: string[];
  /** Each cell's land, where its number of segments was worked out from that. */
  ground?: Float64Array;
}

export interface MatchedSurvey extends Pick<NamedSurveys, "ids" | "ground"> {
  file: string;
  survey: Survey;
  sizesAreApproximate: boolean;
}

/** The surveys were estimated before, and gave their warnings then. */
const silent: Warn = () => {};

export function matchedSurvey({ surveys: [{ frame, sample }], ids, ground }: NamedSurveys): MatchedSurvey {
  return {
    file: sample.file,
    survey: matchSurvey(frame, sample, silent),
    ids,
    ground: ground?.filter((_, cell) => frame.size[cell] > 0),
    sizesAreApproximate: frame.sizesAreApproximate ?? false,
  };
}

/** Each variable of a survey that has been estimated, loaded afresh. */
export function loadedFits(
  { frame: given, sample }: NamedSurveys["surveys"][number],
  isTextbook = false,
): { variable: string; fits: SampleFits; unseen?: Unseen }[] {
  const { frame, cell, strata, unseenOfCells } = matchSurvey(given, sample, silent);
  const sampleSizes = sumBy(
    cell.map((own) => frame.stratum[own]),
    strata.length,
    () => 1,
  );
  const lenders = lendersOf(frame, { file: sample.file, names: strata, sampleSizes }, true, silent);
  const { places, responseRate } = sample;
  const unseen = unseenOfCells && { ofCells: unseenOfCells, ofSample: sample.unseenShare };
  const x = sample.x.map(({ values }) => values);
  return sample.y.map(({ name, values: y, listed }) => {
    const fits = new SampleFits(new Tabulation(frame, lenders), "design", isTextbook);
    return { variable: name, fits: fits.load({ cell, x, y, listed, places, responseRate }), unseen };
  });
}

/** The season of each variable, by its name. */
export function seasonsOf(
  { surveys, ids }: NamedSurveys,
  { interval }: Pick<EstimationOptions, "interval">,
): Map<string, CurrentSeason> {
  const isTextbook = interval === "textbook";
  return new Map(
    surveys
      .flatMap((survey) => loadedFits(survey, isTextbook))
      .map(({ variable, fits, unseen }) => [variable, seasonOf(fits, ids, isTextbook ? undefined : unseen)]),
  );
}
