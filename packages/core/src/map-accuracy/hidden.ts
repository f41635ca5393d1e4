/** How much of a rare class the large strata could hide, where none of their points found it. */

import { valuesOfClass } from "./assessment.ts";
import { areaLimits } from "./limits.ts";
import { slightMargin } from "./point-domain.ts";
import type { PointSample } from "./sample.ts";
import { solveRising } from "./skewed.ts";
import { type Design, designOf, totalOf } from "./totals.ts";

export interface MorePoints {
  stratum: number;
  more: number;
}

/**
 * If strata in which class k was not found make up over half of the distance from its estimate to its upper limit:
 * the further points in them that would halve that distance, should they find none either. Otherwise nothing.
 */
export function pointsToHalveMargin(
  sample: PointSample,
  design: Design,
  k: number,
  confidence: number,
): MorePoints[] {
  const { areas, points } = sample;
  const values = valuesOfClass(sample.cells, k);
  const { estimate } = totalOf(design, values);
  const found = new Set(values.map(({ stratum }) => design.groupOf[stratum]));
  const isEmpty = (stratum: number): boolean =>
    design.groupOf[stratum] >= 0 && !found.has(design.groupOf[stratum]);
  const margin = areaLimits(design, values, confidence).upper - estimate;
  const least = areaLimits(design, values, confidence, (stratum) => !isEmpty(stratum)).upper - estimate;
  if (margin <= slightMargin * estimate || least >= margin / 2) return [];

  // The limit rests on the heaviest point, so each empty stratum is brought down to one weight.
  const pointsAt = (weight: number): number[] =>
    points.map((n, h) => (isEmpty(h) ? Math.max(n, Math.ceil(areas[h] / weight)) : n));
  const grouped = design.groups.map(({ strata }) => strata);
  const marginAt = (weight: number): number =>
    areaLimits(designOf({ areas, points: pointsAt(weight) }, grouped), values, confidence).upper - estimate;
  const heaviest = Math.max(...design.weights);
  return pointsAt(solveRising(marginAt, margin / 2, heaviest / 1e4, heaviest) * (1 - 1e-6))
    .map((n, stratum) => ({ stratum, more: n - points[stratum] }))
    .filter(({ more }) => more > 0)
    .sort((a, b) => b.more - a.more);
}
