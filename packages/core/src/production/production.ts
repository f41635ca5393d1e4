/** Yield and production, from crop cuts in a random part of each stratum's segments that have the crop. */
import type { Figure } from "../change/index.ts";
import { spreadOf } from "../change/overlap.ts";
import { addUp, regionalTotal, type Tabulation } from "../small-area/index.ts";
import { satterthwaite, sum, sumBy, valuesAt } from "../statistics/index.ts";
import { yieldOf, yieldPosterior } from "./area-yields.ts";

/** With fewer, the areas' yields have no variance. */
export const leastCuts = 4;

export interface Harvest {
  /** The cuts that it rests on. */
  n: number;
  yield: Figure;
  production: Figure;
}

export interface HarvestSurvey {
  /** Holds the sample of the crop's area. */
  table: Tabulation;
  /** For each of its segments; NaN where no cut was made. Only those with the crop count. */
  yields: Float64Array;
  /** For each target, the crop's area as it is published. */
  areas: Figure[];
  /** Set where the region's area came from outside the survey, and so errs independently of it. */
  isOfficial?: boolean;
}

/** Which segments were cut, and in each stratum how many have the crop and how many were cut. */
export function cutsOf({
  table: { frame, sample, stratumCount },
  yields,
}: Pick<HarvestSurvey, "table" | "yields">): {
  crop: Float64Array;
  stratum: Int32Array;
  cuts: Int32Array;
  grown: Float64Array;
  cut: Float64Array;
  /** The area that each cut stands for, and Kish's number of equally weighted cuts that would be as precise. */
  expanded: Float64Array;
  effective: number;
} {
  const crop = sample.listed?.y ?? sample.y;
  const stratum = sample.cell.map((cell) => frame.stratum[cell]);
  const isCut = (i: number): boolean => crop[i] > 0 && !Number.isNaN(yields[i]);
  const cuts = Int32Array.from(crop.keys()).filter(isCut);
  const grown = sumBy(stratum, frame.stratumCount, (i) => Number(crop[i] > 0));
  const cut = sumBy(stratum, frame.stratumCount, (i) => Number(isCut(i)));
  const expanded = Float64Array.from(cuts, (i) => {
    const h = stratum[i];
    return (crop[i] * frame.stratumSize[h] * grown[h]) / (stratumCount[h] * cut[h]);
  });
  const effective = sum(expanded) ** 2 / sum(expanded.map((own) => own * own));
  return { crop, stratum, cuts, grown, cut, expanded, effective };
}

/** s², the variance of the cuts' yields, each counting by its land. Small fields, which vary more, then count for little. */
function varianceByArea(yields: Float64Array, crop: Float64Array): number {
  const whole = sum(crop);
  const shares = crop.map((own) => own / whole);
  const centre = sum(shares.map((share, c) => share * yields[c]));
  const squares = sum(shares.map((share, c) => share * (yields[c] - centre) ** 2));
  return squares / sum(shares.map((share) => share * (1 - share)));
}

/**
 * R = Σ W y, with W ∝ a (N / n) (segments with the crop / segments cut). P = Â R, and
 * V = Σ (R q + Â W (y − R) / (1 − W))², q being each segment's part of the error of Â.
 *
 * A few heavy cuts that happen to agree would show almost no error, so V(R) is at least s² Σ W², which it would be
 * if they varied as all the cuts do.
 */
function regionalHarvest(survey: HarvestSurvey): Harvest {
  const { table, yields, areas, isOfficial } = survey;
  const { frame } = table;
  const { crop, stratum, cuts, expanded, effective } = cutsOf(survey);
  const area = areas[frame.areaCount];
  const whole = sum(expanded);
  const mean = sum(expanded.map((own, c) => own * yields[cuts[c]])) / whole;
  const ofYield = new Float64Array(crop.length);
  for (const [c, i] of cuts.entries())
    ofYield[i] = (expanded[c] * (yields[i] - mean)) / (whole - expanded[c]);
  const shortfall = Math.max(
    0,
    varianceByArea(valuesAt(yields, cuts), valuesAt(crop, cuts)) / effective -
      sum(ofYield.map((part) => part * part)),
  );

  // The published variance may be less than the jackknife's, by a credit for balance, or more, by land that was not seen.
  const ofArea = new Float64Array(crop.length);
  if (!isOfficial) regionalTotal(table, ofArea);
  const jackknife = sum(ofArea.map((part) => part * part));
  const scale = jackknife > area.variance ? Math.sqrt(area.variance / jackknife) : 1;
  const figure = (estimate: number, partOf: (i: number) => number, more: number): Figure => {
    const own = spreadOf(
      Array.from(stratum, (h, i): [number, number] => [h, partOf(i) ** 2]),
      table,
    );
    return {
      estimate,
      variance: own.variance + more,
      degreesOfFreedom: Math.min(own.degreesOfFreedom, cuts.length - 1),
    };
  };
  const production = figure(
    area.estimate * mean,
    (i) => mean * scale * ofArea[i] + area.estimate * ofYield[i],
    mean * mean * Math.max(0, area.variance - jackknife) + area.estimate ** 2 * shortfall,
  );
  const owedToArea = Math.min(1, (mean * mean * area.variance) / production.variance || 0);
  return {
    n: cuts.length,
    yield: figure(mean, (i) => ofYield[i], shortfall),
    production: { ...production, skewness: (area.skewness ?? 0) * owedToArea ** 1.5 },
  };
}

/**
 * For each target of the frame. The areas' yields are scaled so that their production adds up to the region's, and
 * the square of that step is added to their variance. Then V(P) = R² V(Â) + (Â² + V(Â)) V(R).
 */
export function harvestsOf(survey: HarvestSurvey): Harvest[] {
  const { table, yields, areas } = survey;
  const { frame, sample } = table;
  const { areaCount, areaSize, district } = frame;
  const region = regionalHarvest(survey);
  const { crop, cuts, expanded } = cutsOf(survey);
  const area = cuts.map((i) => frame.area[sample.cell[i]]);
  const counts = addUp(
    frame,
    sumBy(area, areaSize.length, () => 1),
  );
  const posterior = yieldPosterior(
    { area, crop: valuesAt(crop, cuts), yields: valuesAt(yields, cuts) },
    frame,
  );
  const cutLand = addUp(
    frame,
    sumBy(area, areaSize.length, (c) => crop[cuts[c]]),
  );
  // Land A of the crop is worth A / typical segments, and a place with little of it has the yield of just a few.
  const typical = sum(expanded.map((own, c) => own * crop[cuts[c]])) / sum(expanded);
  const uncut = areas.map(({ estimate }, k) =>
    estimate > 0 ? Math.max(0, 1 - cutLand[k] / estimate) * Math.min(1, typical / estimate) : 1,
  );
  const asOne = (target: number): Figure => yieldOf(posterior, [target], [1], uncut[target]);
  const together = (target: number, members: number[]): Figure => {
    const total = sum(members.map((k) => areas[k].estimate));
    const shares = members.map((k) => (total > 0 ? areas[k].estimate / total : 1 / members.length));
    return yieldOf(posterior, members, shares, uncut[target]);
  };
  const all = Array.from({ length: areaCount }, (_, k) => k);
  // Neighbours share their weather, so a district also allows for its areas' straying as one.
  const ofDistrict = (target: number): Figure => {
    const apart = together(
      target,
      all.filter((k) => district?.[k] === target - areaCount - 1),
    );
    const one = asOne(target);
    return {
      ...apart,
      variance: Math.max(apart.variance, one.variance + (one.estimate - apart.estimate) ** 2),
    };
  };
  const modelled = together(areaCount, all);
  const factor = region.yield.estimate / modelled.estimate || 0;
  // Where the cuts are spread unevenly over the strata, the model understates the error that all share with the region.
  const shared = Math.max(0, region.yield.variance - modelled.variance);
  return areas.map((own, target) => {
    if (areaSize[target] >= (1 - 1e-12) * areaSize[areaCount]) return region;
    const fit = target < areaCount ? asOne(target) : ofDistrict(target);
    const mean = factor * fit.estimate;
    const ofRegion = (mean - fit.estimate) ** 2 + shared;
    const variance = fit.variance + ofRegion;
    const degreesOfFreedom = Math.min(
      cuts.length - 1,
      satterthwaite([fit.variance, ofRegion], [fit.degreesOfFreedom, cuts.length - 1]),
    );
    const parts = [mean * mean * own.variance, (own.estimate ** 2 + own.variance) * variance];
    return {
      n: counts[target],
      yield: { estimate: mean, variance, degreesOfFreedom },
      production: {
        estimate: own.estimate * mean,
        variance: sum(parts),
        degreesOfFreedom: satterthwaite(parts, [own.degreesOfFreedom, degreesOfFreedom]),
      },
    };
  });
}
