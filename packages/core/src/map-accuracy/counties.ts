/** Each county's and district's area of each class, from the points. */
import { sum } from "../statistics/index.ts";
import { valuesOfClass } from "./assessment.ts";
import { posteriorAreas } from "./beta-binomial.ts";
import { areaLimits, type Limits } from "./limits.ts";
import {
  type County,
  type CountySample,
  countiesOfPlaces,
  joinCounties,
  landOf,
  withRest,
} from "./places.ts";
import type { Cell } from "./sample.ts";
import { type Cumulants, chanceBelow, solveRising } from "./skewed.ts";
import { type Design, type Figure, totalOf } from "./totals.ts";

/** An area, and the points that it rests on. */
export type ClassArea = Figure & {
  n: number;
  limits?: Limits;
  /** Of a model's estimate, the share that lies in strata where the place has no point. */
  unsampledShare?: number;
};

/** Those of some points that have a weight. */
export function pointsIn({ groupOf }: Design, cells: readonly Cell[]): number {
  return sum(cells.map(({ stratum, count }) => (groupOf[stratum] < 0 ? 0 : count)));
}

/** One heavy point can put a whole interval above a small county's land. It then says nothing of the county. */
function withinLand({ lower, upper }: Limits, land = Infinity): Limits {
  return { lower: lower < land ? lower : 0, upper: Math.min(upper, land) };
}

/** A place's own points, expanded by their weights: a domain total. Like the next, by class and then place. */
export function directAreas(input: CountySample): ClassArea[][] {
  const { design, counties, classes, confidence } = input;
  const places = countiesOfPlaces(input).map((own) => joinCounties(counties, own));
  return classes.map((k) =>
    places.map((place) => {
      const { cells, land } = place;
      const n = pointsIn(design, cells);
      if (n === 0) return { estimate: Number.NaN, variance: Number.NaN, degreesOfFreedom: 0, n };
      const values = valuesOfClass(cells, k);
      const limits = areaLimits(design, values, confidence, (stratum) => !land || land[stratum] > 0);
      return { ...totalOf(design, values), n, limits: withinLand(limits, landOf(design, place)) };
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

/**
 * The posterior's limits, widened by however far raking has moved the estimate from its mean. Skew lengthens one
 * tail, and the other stays the normal's: a skewness that rests on the model is no reason to be surer.
 */
function limitsAbout(estimate: number, posterior: Cumulants, land: number, confidence: number): Limits {
  const { mean, variance } = posterior;
  const most = mostSkewness * variance ** 1.5;
  const third = Math.max(-most, Math.min(most, posterior.third));
  const tail = (1 - confidence) / 2;
  const quantiles = (centre: number, chance: number, from: number, to: number): number[] =>
    [third, 0].map((skew) =>
      solveRising((limit) => chanceBelow({ mean: centre, variance, third: skew }, limit), chance, from, to),
    );
  return {
    lower: Math.min(...quantiles(Math.min(mean, estimate), tail, 0, estimate)),
    upper: Math.max(...quantiles(Math.max(mean, estimate), 1 - tail, estimate, land)),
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

type Modelled = ClassArea & { limits: Limits };

/**
 * Σ_h A_kh p_kh, with each share p_kh from the beta-binomial model. Within each stratum the areas are raked, so that
 * a county's classes add up to its land, and a class's counties to the stratified estimate.
 */
function modelledAreas(input: CountySample): Modelled[][] {
  const { design, classes, confidence } = input;
  const counties = withRest(input);
  const reported = countiesOfPlaces(input);
  // The rest of the land is raked with the counties, so it needs a posterior too.
  const places = [...reported, ...counties.slice(input.counties.length).map(() => [input.counties.length])];
  const placeOf = counties.map((_, i) => (i < input.counties.length ? i : reported.length));
  const totals = classes.map(() =>
    reported.map(() => ({ estimate: 0, unsampled: 0, mean: 0, variance: 0, third: 0 })),
  );
  const odds = classes.map((k) => mappedOdds(counties, k));
  for (const stratum of design.groups.flatMap(({ strata }) => strata)) {
    const land = counties.map((county) => county.land?.[stratum] ?? 0);
    const cells = counties.map((county) => county.cells.filter((cell) => cell.stratum === stratum));
    const points = cells.map((own) => pointsIn(design, own));
    const found = classes.map((k) =>
      cells.map((own) => sum(valuesOfClass(own, k).map(({ value, count }) => value * count))),
    );
    const posteriors = found.map((own, c) =>
      posteriorAreas(
        points.map((n, i) => ({ points: n, found: own[i], land: land[i], mappedOdds: odds[c][i] })),
        places,
      ),
    );
    const raked = placeOf.map((place) => posteriors.map((own) => own[place].mean));
    rake(
      raked,
      land,
      found.map((own) => (sum(land) * sum(own)) / sum(points)),
    );
    reported.forEach((members, place) => {
      const isUnsampled = members.every((i) => points[i] === 0);
      posteriors.forEach((own, c) => {
        const total = totals[c][place];
        const estimate = sum(members.map((i) => raked[i][c]));
        total.estimate += estimate;
        if (isUnsampled) total.unsampled += estimate;
        total.mean += own[place].mean;
        total.variance += own[place].variance;
        total.third += own[place].third;
      });
    });
  }
  const extents = reported.map((members) => {
    const place = joinCounties(counties, members);
    return { n: pointsIn(design, place.cells), land: landOf(design, place) ?? 0 };
  });
  return totals.map((own) =>
    own.map(({ estimate: raked, unsampled, ...posterior }, place) => {
      const { n, land } = extents[place];
      // Rounding can take a county that is all of one class a hair over its land.
      const estimate = Math.min(raked, land);
      return {
        estimate,
        variance: posterior.variance + (estimate - posterior.mean) ** 2,
        degreesOfFreedom: Infinity,
        n,
        limits: limitsAbout(estimate, posterior, land, confidence),
        unsampledShare: unsampled / raked || 0,
      };
    }),
  );
}

/**
 * A district is the sum of its counties. But neighbours share a map's mistakes, which the model takes as independent.
 * So it is fitted again with the districts as its counties, and a district's error allows for both fits.
 */
export function betaBinomialAreas(input: CountySample): ClassArea[][] {
  const { counties, districts = [] } = input;
  const summed = modelledAreas(input);
  if (districts.every(({ length }) => length === 1)) return summed;
  const joined = districts.map((members) => joinCounties(counties, members));
  const refitted = modelledAreas({ ...input, counties: joined, districts: [] });
  return summed.map((own, c) =>
    own.map((figure, place) => {
      const district = place - counties.length;
      if (district < 0 || districts[district].length === 1) return figure;
      const { estimate, variance, limits } = refitted[c][district];
      return {
        ...figure,
        variance: Math.max(figure.variance, variance + (figure.estimate - estimate) ** 2),
        limits: {
          lower: Math.min(figure.limits.lower, limits.lower),
          upper: Math.max(figure.limits.upper, limits.upper),
        },
      };
    }),
  );
}
