/** Gives a known population simulated yields, surveys it many times, and tallies how the intervals of production do. */
import { hierarchicalFigures } from "../../change/index.ts";
import { stratifiedSampler } from "../../sampling/index.ts";
import { addUp, type Census, SampleFits, Tabulation } from "../../small-area/index.ts";
import {
  criticalValues,
  limitsOf,
  marginOfError,
  mean,
  Random,
  sumBy,
  valuesAt,
} from "../../statistics/index.ts";
import { harvestsOf } from "../production.ts";

/** How often the 95% intervals held: for the region, and as means over districts and areas. */
export type Coverage = Record<"region" | "districts" | "areas", number>;

/** Yields differ by 15% between areas and 25% between segments, and are half as high again where the crop is densest. */
function yieldsByDensity({ frame, cell, y }: Census, random: Random): Float64Array {
  const levels = Array.from({ length: frame.areaCount }, () => 3 * Math.exp(0.15 * random.normal()));
  const most = y.reduce((a, b) => Math.max(a, b));
  return y.map(
    (crop, i) => levels[frame.area[cell[i]]] * (1 + crop / most / 2) * Math.exp(0.25 * random.normal()),
  );
}

/** Yields differ by 12% between districts, 10% between their areas and 18% between segments, of which 8% fail. */
function yieldsByWeather({ frame, cell, y }: Census, random: Random): Float64Array {
  const weather = frame.districts?.frame.areaSize.map(() => 0.12 * random.normal()) ?? [];
  const levels = Array.from(
    frame.district ?? [],
    (own) => 5 * Math.exp(weather[own] + 0.1 * random.normal()),
  );
  const ofSegment = (): number =>
    random.uniform() < 0.08 ? 0.3 * random.uniform() : Math.max(0.1, 1 + 0.18 * random.normal());
  return y.map((_, i) => levels[frame.area[cell[i]]] * ofSegment());
}

const yieldModels = { density: yieldsByDensity, weather: yieldsByWeather };
export type YieldModel = keyof typeof yieldModels;

/** `cutShare` of each stratum's sampled segments with the crop are cut, rounded up. Every tenth sample has new yields. */
export function tryProduction(
  census: Census,
  sampleSizes: number[],
  cutShare: number,
  replicates: number,
  model: YieldModel = "density",
): { production: Coverage; yield: Coverage; bias: number; cuts: number } {
  const { frame, members, cell, x, y, totals } = census;
  const random = new Random(1);
  const critical = criticalValues(0.95);
  const areaOf = cell.map((own) => frame.area[own]);
  const newYields = (): Record<"all" | "production" | "yield", Float64Array> => {
    const all = yieldModels[model](census, random);
    const production = addUp(
      frame,
      sumBy(areaOf, totals.length, (i) => y[i] * all[i]),
    );
    return { all, production, yield: production.map((own, k) => own / totals[k]) };
  };
  let truths = newYields();
  const held = { production: totals.map(() => 0), yield: totals.map(() => 0) };
  const fits = new SampleFits(new Tabulation(frame), "design");
  const draw = stratifiedSampler(members, sampleSizes, random);
  let [estimated, cuts] = [0, 0];
  for (let replicate = 0; replicate < replicates; replicate++) {
    if (replicate % 10 === 9) truths = newYields();
    const drawn = draw();
    const yields = new Float64Array(drawn.length).fill(Number.NaN);
    for (const h of members.keys()) {
      const grown = [...drawn.keys()].filter((i) => frame.stratum[cell[drawn[i]]] === h && y[drawn[i]] > 0);
      for (const at of random.sample(grown.length, Math.ceil(cutShare * grown.length)))
        yields[grown[at]] = truths.all[drawn[grown[at]]];
    }
    fits.load({
      cell: drawn.map((i) => cell[i]),
      x: x.map((own) => valuesAt(own, drawn)),
      y: valuesAt(y, drawn),
    });
    const harvests = harvestsOf({ table: fits.table, yields, areas: hierarchicalFigures(fits) });
    estimated +=
      harvests[frame.areaCount].production.estimate / truths.production[frame.areaCount] / replicates;
    cuts += harvests[frame.areaCount].n / replicates;
    for (const measure of ["production", "yield"] as const)
      harvests.forEach(({ [measure]: figure }, k) => {
        const { lower, upper } = limitsOf(
          figure.estimate,
          marginOfError({ ...figure, skewness: figure.skewness ?? 0 }, critical),
        );
        if (lower <= truths[measure][k] && truths[measure][k] <= upper) held[measure][k] += 1 / replicates;
      });
  }
  const region = frame.areaCount;
  const coverageOf = (own: Float64Array): Coverage => ({
    region: own[region],
    districts: mean(own.subarray(region + 1)),
    areas: mean(own.subarray(0, region).filter((_, k) => totals[k] > 0)),
  });
  return {
    production: coverageOf(held.production),
    yield: coverageOf(held.yield),
    bias: estimated - 1,
    cuts,
  };
}
