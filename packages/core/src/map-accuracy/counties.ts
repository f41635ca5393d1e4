/** Each county's area of each class, from the points. */
import { sum } from "../statistics/index.ts";
import { valuesOfClass } from "./assessment.ts";
import { countyShares } from "./beta-binomial.ts";
import { areaLimits, type Limits } from "./limits.ts";
import type { Cell } from "./sample.ts";
import { type Cumulants, chanceBelow, solveRising } from "./skewed.ts";
import { type Design, type Figure, totalOf } from "./totals.ts";

export interface County {
  cells: readonly Cell[];
  /** Its area in each stratum, A_kh, where the strata were counted. */
  land?: readonly number[];
  /** Its mapped area of each class, where the map was counted. */
  mapped?: readonly number[];
}

export interface CountySample {
  design: Design;
  counties: readonly County[];
  /** The classes to estimate, which must include all that the points found. */
  classes: readonly number[];
  confidence: number;
}

/** An area, and the points that it rests on. */
export type ClassArea = Figure & { n: number; limits?: Limits };

function pointsIn({ groupOf }: Design, cells: readonly Cell[]): number {
  return sum(cells.map(({ stratum, count }) => (groupOf[stratum] < 0 ? 0 : count)));
}

/** A county's land in the strata that have points. */
export function sampledLand({ groupOf }: Design, land: readonly number[]): number {
  return sum(land.filter((_, stratum) => groupOf[stratum] >= 0));
}

/** The county's own points, expanded by their weights: a domain total. Like the next, by class and then county. */
export function directAreas({ design, counties, classes, confidence }: CountySample): ClassArea[][] {
  return classes.map((k) =>
    counties.map(({ cells, land }) => {
      const n = pointsIn(design, cells);
      if (n === 0) return { estimate: Number.NaN, variance: Number.NaN, degreesOfFreedom: 0, n };
      const values = valuesOfClass(cells, k);
      const limits = areaLimits(design, values, confidence, (stratum) => !land || land[stratum] > 0);
      return { ...totalOf(design, values), n, limits };
    }),
  );
}

/** Scales a table of positive or zero areas until its rows and columns have the given sums (Deming and Stephan). */
function rake(table: number[][], rowSums: readonly number[], columnSums: readonly number[]): void {
  for (let round = 0, change = 1; round < 500 && change > 1e-12; round++) {
    change = 0;
    columnSums.forEach((wanted, column) => {
      const found = sum(table.map((row) => row[column]));
      if (found > 0) for (const row of table) row[column] *= wanted / found;
    });
    table.forEach((row, i) => {
      const factor = rowSums[i] / sum(row);
      if (!(rowSums[i] > 0)) return;
      for (let column = 0; column < row.length; column++) row[column] *= factor;
      change = Math.max(change, Math.abs(factor - 1));
    });
  }
}

/** Beyond this skewness Wilson and Hilferty's form shortens the tail that it should lengthen. */
const mostSkewness = 3;

/** The posterior's limits, widened by however far raking has moved the estimate from its mean. */
function limitsAbout(estimate: number, posterior: Cumulants, land: number, confidence: number): Limits {
  const { mean, variance } = posterior;
  const most = mostSkewness * variance ** 1.5;
  const third = Math.max(-most, Math.min(most, posterior.third));
  const tail = (1 - confidence) / 2;
  const below = (centre: number) => (limit: number) => chanceBelow({ mean: centre, variance, third }, limit);
  return {
    lower: solveRising(below(Math.min(mean, estimate)), tail, 0, estimate),
    upper: solveRising(below(Math.max(mean, estimate)), 1 - tail, estimate, Math.max(estimate, land)),
  };
}

/** A county's map is blended with this much of the region's, since one that shows none of a class may have some. */
const blend = 0.01;

/** Each county's odds of a class on the map, over the region's. */
function mappedOdds(counties: readonly County[], k: number): number[] {
  const [parts, wholes] = [
    counties.map(({ mapped }) => mapped?.[k] ?? 0),
    counties.map(({ mapped = [] }) => sum(mapped)),
  ];
  const regional = sum(parts) / sum(wholes);
  return parts.map((part, i) => {
    const share = ((1 - blend) * part) / wholes[i] + blend * regional;
    return (share * (1 - regional)) / ((1 - share) * regional) || 1;
  });
}

/**
 * Σ_h A_kh p_kh, with each share p_kh from the beta-binomial model. Within each stratum the areas are raked, so that
 * a county's classes add up to its land, and a class's counties to the stratified estimate.
 */
export function betaBinomialAreas({ design, counties, classes, confidence }: CountySample): ClassArea[][] {
  const totals = classes.map(() => counties.map(() => ({ estimate: 0, mean: 0, variance: 0, third: 0 })));
  const odds = classes.map((k) => mappedOdds(counties, k));
  for (const stratum of design.groups.flatMap(({ strata }) => strata)) {
    const land = counties.map((county) => county.land?.[stratum] ?? 0);
    const cells = counties.map((county) => county.cells.filter((cell) => cell.stratum === stratum));
    const points = cells.map((own) => pointsIn(design, own));
    const found = classes.map((k) =>
      cells.map((own) => sum(valuesOfClass(own, k).map(({ value, count }) => value * count))),
    );
    const shares = found.map((own, c) =>
      countyShares(points.map((n, i) => ({ points: n, found: own[i], mappedOdds: odds[c][i] }))),
    );
    const raked = land.map((area, i) => shares.map((own) => area * own[i].mean));
    rake(
      raked,
      land,
      found.map((own) => (sum(land) * sum(own)) / sum(points)),
    );
    shares.forEach((own, c) => {
      own.forEach(({ mean, variance, third }, i) => {
        const total = totals[c][i];
        total.estimate += raked[i][c];
        total.mean += land[i] * mean;
        total.variance += land[i] ** 2 * variance;
        total.third += land[i] ** 3 * third;
      });
    });
  }
  const extents = counties.map(({ cells, land = [] }) => ({
    n: pointsIn(design, cells),
    land: sampledLand(design, land),
  }));
  return totals.map((own) =>
    own.map(({ estimate, ...posterior }, i) => ({
      estimate,
      variance: posterior.variance + (estimate - posterior.mean) ** 2,
      degreesOfFreedom: Infinity,
      n: extents[i].n,
      limits: limitsAbout(estimate, posterior, extents[i].land, confidence),
    })),
  );
}
