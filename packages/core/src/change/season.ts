import {
  regionalTotal,
  type Sample,
  type SampleFits,
  traitsOf,
  unseenVariances,
} from "../small-area/index.ts";

/** An estimate, with what its interval needs. */
export interface Figure {
  estimate: number;
  variance: number;
  degreesOfFreedom: number;
  skewness?: number;
}

/** For each segment, by its id, its stratum and its signed part of a total's error. The squares add up to the variance. */
export type Parts = Map<string, { stratum: number; part: number }>;

/** A survey of one variable in one year: all that the next year needs of it. */
export interface Season extends Pick<Sample, "y" | "x"> {
  ids: readonly string[];
  /** For each auxiliary, its total in each cell of the frame. */
  xTotals: Float64Array[];
  /** The region's combined regression total, and its jackknife's parts, q. */
  total: number;
  parts: Parts;
  /** For each target, the variance owed to land that was not seen. */
  unseen: Float64Array;
  /** Each target's composite, and the region's parts, U. In a first year they are `hierarchical`'s. */
  composite: { totals: Float64Array; parts: Parts };
}

/** A season whose sample is at hand. */
export interface CurrentSeason extends Season {
  fits: SampleFits;
  /** Each target's total by `hierarchical`. */
  levels: Figure[];
}

export function hierarchicalFigures(fits: SampleFits): Figure[] {
  const answers = traitsOf("hierarchical").make(fits)();
  return Array.from(answers.estimate, (estimate, k) => ({
    estimate,
    variance: answers.variance[k],
    degreesOfFreedom: fits.degreesOf(answers, k) ?? fits.table.degreesOfFreedom(),
    skewness: answers.spreads?.[k]?.skewness,
  }));
}

/** The regional total of the loaded sample, with q, and with u = q / √(1 − f), as if drawn with replacement. */
export function totalWithParts(
  { table }: SampleFits,
  ids: readonly string[],
): { total: number; q: Parts; u: Parts } {
  const parts = new Float64Array(ids.length);
  const { estimate } = regionalTotal(table, parts);
  const scaled = (divisor: (stratum: number) => number): Parts =>
    new Map(
      ids.map((id, i) => {
        const stratum = table.frame.stratum[table.sample.cell[i]];
        return [id, { stratum, part: parts[i] / divisor(stratum) }];
      }),
    );
  return { total: estimate, q: scaled(() => 1), u: scaled((h) => Math.sqrt(table.unsampledShare(h) || 1)) };
}

/** The share that is under cloud or off the map. */
export interface Unseen {
  ofCells: Float64Array;
  ofSample?: number;
}

/** The season of the sample that `fits` holds, and must go on holding. */
export function seasonOf(fits: SampleFits, ids: readonly string[], unseen?: Unseen): CurrentSeason {
  const { frame, sample } = fits.table;
  const levels = hierarchicalFigures(fits);
  const { total, q, u } = totalWithParts(fits, ids);
  return {
    fits,
    levels,
    ids,
    y: sample.y,
    x: sample.x,
    xTotals: frame.means.map((means) => means.map((mean, cell) => mean * frame.size[cell])),
    total,
    parts: q,
    unseen: unseen
      ? unseenVariances(fits.lines, unseen.ofCells, unseen.ofSample)
      : new Float64Array(levels.length),
    composite: { totals: Float64Array.from(levels, ({ estimate }) => estimate), parts: u },
  };
}
