import { sum } from "../statistics/index.ts";
import type { PointStratum } from "./sizes.ts";

/** Standard errors. Each is NaN if a stratum that it depends on has no point. */
export interface ExpectedErrors {
  overallAccuracy: number;
  usersAccuracy: number[];
  /** In the unit of the strata's areas. */
  area: number[];
}

/**
 * The errors of a stratified sample of pixels, if the map is as accurate as expected. Those of the areas also take
 * what a class gets wrong to belong to the other classes in proportion to their mapped areas.
 */
export function expectedErrors(strata: readonly PointStratum[], counts: readonly number[]): ExpectedErrors {
  const whole = sum(strata.map(({ area }) => area));
  const varianceOf = (h: number, share: number): number =>
    counts[h] === 0
      ? Number.NaN
      : ((share * (1 - share)) / counts[h]) *
        ((strata[h].pixels - counts[h]) / Math.max(1, strata[h].pixels - 1));
  const errorOfTotal = (shareIn: (stratum: PointStratum) => number): number =>
    Math.sqrt(sum(strata.map((stratum, h) => stratum.area ** 2 * varianceOf(h, shareIn(stratum)))));
  return {
    overallAccuracy: errorOfTotal(({ accuracy }) => accuracy) / whole,
    usersAccuracy: strata.map(({ accuracy }, h) => Math.sqrt(varianceOf(h, accuracy))),
    area: strata.map((own) =>
      errorOfTotal((stratum) =>
        stratum === own
          ? own.accuracy
          : (1 - stratum.accuracy) * Math.min(1, own.area / (whole - stratum.area)),
      ),
    ),
  };
}
