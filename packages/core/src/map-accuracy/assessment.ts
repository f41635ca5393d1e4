/** Class areas and accuracies, as totals and ratios of indicators (Olofsson et al. 2014; Stehman 2014). */
import { sum } from "../statistics/index.ts";
import { accuracyLimits, areaLimits, type Limits, type Possible } from "./limits.ts";
import {
  agreedShareOf,
  type Cell,
  mappedShareOf,
  nestedClasses,
  type PointSample,
  shareOf,
} from "./sample.ts";
import { type Design, designOf, type Figure, type PointValue, ratioOf, totalOf } from "./totals.ts";

/** A figure with the interval that holds for rare classes. */
export type Assessed = Figure & { limits: Limits };

export interface Assessment {
  overallAccuracy: Assessed;
  /** For each class: its true area, the share of its mapped area that is right, and of its true area that is mapped. */
  areas: Assessed[];
  usersAccuracy: Assessed[];
  producersAccuracy: Assessed[];
}

const unknown: Assessed = {
  estimate: Number.NaN,
  variance: Number.NaN,
  degreesOfFreedom: 0,
  limits: { lower: Number.NaN, upper: Number.NaN },
};

/** The share of each point that is truly of class k, for the points that have some. */
export function valuesOfClass(cells: readonly Cell[], k: number): PointValue[] {
  const values: PointValue[] = [];
  for (const cell of cells) {
    const value = shareOf(cell, k);
    if (value > 0) values.push({ stratum: cell.stratum, value, count: cell.count });
  }
  return values;
}

/** Of the land that `whole` counts, the share that `part` does. */
function accuracyOf(
  design: Design,
  cells: readonly Cell[],
  [part, whole]: ((cell: Cell) => number)[],
  possible: Possible,
  confidence: number,
): Assessed {
  const pairs = cells
    .filter((cell) => whole(cell) > 0)
    .map((cell) => ({ stratum: cell.stratum, part: part(cell), whole: whole(cell), count: cell.count }));
  const figure = ratioOf(design, pairs);
  if (Number.isNaN(figure.estimate)) return unknown;
  return { ...figure, limits: accuracyLimits(design, pairs, figure.estimate, possible, confidence) };
}

/** One stratum by itself, whatever its area and whichever others share its variance. */
function stratumAlone({ areas, points }: PointSample, stratum: number): Design {
  return designOf({ areas: areas.map(() => 1), points }, [[stratum]]);
}

/** Where the strata are the map's classes, the area and accuracies of one without points are unknown. */
export function assessMap(sample: PointSample, design: Design, confidence: number): Assessment {
  const { areas, points, cells, strataAreClasses } = sample;
  const nested = nestedClasses(sample);
  const isRight = (cell: Cell): number =>
    sum(cell.labels.map(({ reference }) => agreedShareOf(cell, reference)));
  const anywhere = { hit: () => true, miss: () => true };
  const assessment: Assessment = {
    overallAccuracy: accuracyOf(design, cells, [isRight, () => 1], anywhere, confidence),
    areas: [],
    usersAccuracy: [],
    producersAccuracy: [],
  };
  for (let k = 0; k < sample.classCount; k++) {
    const isUnsampled = strataAreClasses && areas[k] > 0 && points[k] === 0;
    const mayBeMapped = (stratum: number): boolean => !nested || nested[stratum] === k;
    const mayBeOther = (stratum: number): boolean => !nested || nested[stratum] !== k;
    const isMapped = (cell: Cell): number => mappedShareOf(cell, k);
    const isTrue = (cell: Cell): number => shareOf(cell, k);
    const isBoth = (cell: Cell): number => agreedShareOf(cell, k);
    const values = valuesOfClass(cells, k);
    const ownDesign = strataAreClasses ? stratumAlone(sample, k) : design;
    assessment.areas.push(
      isUnsampled ? unknown : { ...totalOf(design, values), limits: areaLimits(design, values, confidence) },
    );
    assessment.usersAccuracy.push(
      accuracyOf(ownDesign, cells, [isBoth, isMapped], { hit: mayBeMapped, miss: mayBeMapped }, confidence),
    );
    assessment.producersAccuracy.push(
      isUnsampled
        ? unknown
        : accuracyOf(design, cells, [isBoth, isTrue], { hit: mayBeMapped, miss: mayBeOther }, confidence),
    );
  }
  return assessment;
}

/** Student's interval for a share, cut to the range from 0 to 1. */
export function textbookShareLimits(
  { estimate, variance, degreesOfFreedom }: Figure,
  critical: (degreesOfFreedom: number) => number,
): Limits {
  const margin = Math.sqrt(variance) * critical(degreesOfFreedom);
  return { lower: Math.max(0, estimate - margin), upper: Math.min(1, estimate + margin) };
}

/** The position of the class whose mapped area is the most standard errors from its estimate, if any is off. */
export function mostBiasedClass(
  estimated: readonly { estimate: number | null; se: number | null }[],
  mapped: readonly { estimate: number | null }[],
): number | undefined {
  const zScores = estimated.map(({ estimate, se }, k) =>
    se ? Math.abs((estimate ?? 0) - (mapped[k].estimate ?? 0)) / se : 0,
  );
  const most = Math.max(...zScores);
  return most > 0 ? zScores.indexOf(most) : undefined;
}
