/** Surveys a known population year after year with a rotating sample, and tallies how the intervals of change do. */
import { type Census, SampleFits, Tabulation } from "../../small-area/index.ts";
import {
  criticalValues,
  type Estimate,
  limitsOf,
  marginOfError,
  mean,
  Random,
  valuesAt,
} from "../../statistics/index.ts";
import { changeBetween, compareSeasons } from "../compare.ts";
import { type CurrentSeason, type Figure, seasonOf } from "../season.ts";

/** How often the 95% intervals held, and their mean half-width: for the region, and as means over areas and districts. */
export type Held = Record<"region" | "areas" | "districts", { coverage: number; halfWidth: number }> & {
  /** The areas whose intervals held less than 80% of the time. */
  low: number;
};

export type ChangeTrial = Record<
  "change" | "independent" | "level" | "compositeChange" | "compositeLevel",
  Held
>;

/** Keeps the newest share of `sample`, which has its oldest first, and refills it from outside. */
function rotate(sample: number[], members: Int32Array, size: number, keep: number, random: Random): number[] {
  const taken = new Set(sample);
  const next = sample.slice(sample.length - Math.round(keep * sample.length));
  while (next.length < size) {
    const segment = members[random.below(members.length)];
    if (!taken.has(segment)) next.push(segment);
    taken.add(segment);
  }
  return next;
}

/** `years` are censuses of one frame. The figures are those of the last year. */
export function tryChange(
  years: Census[],
  sampleSizes: number[],
  keep: number,
  replicates: number,
): ChangeTrial {
  const random = new Random(1);
  const critical = criticalValues(0.95);
  const [before, after] = years.slice(-2).map(({ totals }) => totals);
  const fits = years.map(({ frame }) => new SampleFits(new Tabulation(frame), "design"));
  const tallies = new Map<keyof ChangeTrial, { held: Float64Array; widths: Float64Array; count: number }>();
  const tally = (name: keyof ChangeTrial, figures: (Figure & Pick<Estimate, "limits">)[]): void => {
    const own = tallies.get(name) ?? { held: after.map(() => 0), widths: after.map(() => 0), count: 0 };
    tallies.set(name, own);
    own.count++;
    figures.forEach((figure, k) => {
      const truth = after[k] - (name === "level" || name === "compositeLevel" ? 0 : before[k]);
      const margin = marginOfError({ ...figure, skewness: figure.skewness ?? 0 }, critical);
      const { lower, upper } = figure.limits ?? limitsOf(figure.estimate, margin);
      if (lower <= truth && truth <= upper) own.held[k]++;
      own.widths[k] += (upper - lower) / 2;
    });
  };
  for (let replicate = 0; replicate < replicates; replicate++) {
    let samples = sampleSizes.map((): number[] => []);
    let last: CurrentSeason | undefined;
    for (const [year, { members, cell, x, y }] of years.entries()) {
      samples = samples.map((own, h) => rotate(own, members[h], sampleSizes[h], keep, random));
      const drawn = samples.flat();
      const sample = {
        cell: Int32Array.from(drawn, (i) => cell[i]),
        x: x.map((own) => valuesAt(own, drawn)),
        y: valuesAt(y, drawn),
      };
      const now = seasonOf(fits[year].load(sample), drawn.map(String));
      const { anchors, composite } = last ? compareSeasons(last, now) : { anchors: [], composite: undefined };
      if (last && year === years.length - 1) {
        const { levels } = last;
        tally(
          "change",
          now.levels.map((level, k) => changeBetween(levels[k], level, anchors[k], critical)),
        );
        tally(
          "independent",
          now.levels.map((level, k) => changeBetween(levels[k], level)),
        );
        tally("level", now.levels);
        if (composite) tally("compositeChange", composite.changes);
        if (composite) tally("compositeLevel", composite.levels);
      }
      last = { ...now, composite: composite ?? now.composite };
    }
  }
  const region = years[0].frame.areaCount;
  const entries = Array.from(tallies, ([name, { held, widths, count }]) => {
    const over = (from: number, to?: number): Held["region"] => ({
      coverage: mean(held.subarray(from, to)) / count,
      halfWidth: mean(widths.subarray(from, to)) / count,
    });
    const low = held.subarray(0, region).filter((times) => times < 0.8 * count).length;
    return [
      name,
      { region: over(region, region + 1), areas: over(0, region), districts: over(region + 1), low },
    ];
  });
  return Object.fromEntries(entries);
}
