import { sum, valuesAt } from "../statistics/index.ts";
import { type Psu, type PsuStratum, sizeOf } from "./units.ts";

/** A PSU, or its share of one sub-stratum: rows that are sampled at one rate. */
export interface PsuPart {
  /** 1 for the lower values of the item and 2 for the higher; `null` for a whole PSU. */
  substratum: 1 | 2 | null;
  rows: number[];
  /** P_i, or P_ij. */
  size: number;
  /** What turns its total into an estimate for the stratum: 1 / p_i, or P_·j / P_ij. */
  expansion: number;
  /** The segments to draw, m_i or m_ij (4), kept between one and all. It need not be whole. */
  take: number;
  /** Which of those bounds the self-weighting rate passed, if either. */
  bound: "one" | "all" | null;
}

export interface PlannedPsu {
  name: string;
  size: number;
  /** p_i = P_i / P. */
  probability: number;
  parts: PsuPart[];
}

/** The two sub-strata of a stratum: the highest value of the item in the first, and their sizes P_·1 and P_·2. */
export interface Split {
  cut: number;
  sizes: [number, number];
}

/** A stratum from which one PSU is drawn, with what would be done in each PSU. */
export interface PlannedStratum {
  name: string;
  size: number;
  psus: PlannedPsu[];
  split?: Split;
}

export interface Subsampling {
  /** t, the overall rate, where the rows are segments. Without it, every row of the PSU is observed. */
  rate?: number;
  /** The item for area sub-stratification. */
  item?: Float64Array;
}

/** Boyd's design on strata whose PSUs all have a positive size. `sizes` are the rows' own. */
export function planStrata(
  strata: readonly PsuStratum[],
  sizes: Float64Array,
  { rate, item }: Subsampling,
): PlannedStratum[] {
  return strata.map(({ name, psus }) => {
    const size = sizeOf(psus);
    const rows = psus.flatMap((psu) => psu.rows);
    const split = item && splitInTwo(rows, sizes, item);
    const partsOf = (psu: Psu): PsuPart[] => {
      const whole = [partOf(null, psu.rows, psu.size, size, rate)];
      if (!item || !split) return whole;
      const halves = ([1, 2] as const).map((substratum, j) => {
        const own = psu.rows.filter((row) => item[row] > split.cut === (substratum === 2));
        return partOf(substratum, own, sum(valuesAt(sizes, own)), split.sizes[j], rate);
      });
      return halves.every((half) => half.size > 0) ? halves : whole;
    };
    const planned = psus.map((psu) => ({
      name: psu.name,
      size: psu.size,
      probability: psu.size / size,
      parts: partsOf(psu),
    }));
    return { name, size, psus: planned, split };
  });
}

function partOf(
  substratum: PsuPart["substratum"],
  rows: number[],
  size: number,
  represented: number,
  rate?: number,
): PsuPart {
  const expansion = represented / size;
  const exact = rate === undefined ? rows.length : rows.length * rate * expansion;
  // 77 × (10 / 77) is 10, whatever floating point makes of it.
  const wanted = Math.abs(exact - Math.round(exact)) < 1e-9 * exact ? Math.round(exact) : exact;
  const take = Math.min(rows.length, Math.max(1, wanted));
  const bound = wanted < take ? "one" : wanted > take ? "all" : null;
  return { substratum, rows, size, expansion, take, bound };
}

/** The weight of each segment drawn in a part: 1 / t, unless the take met a bound. */
export function weightOf({ expansion, rows, take }: PsuPart): number {
  return expansion * (rows.length / take);
}

/** Sorts the rows by the item, and cuts between different values where the cumulated size is first nearest half. */
function splitInTwo(rows: readonly number[], sizes: Float64Array, item: Float64Array): Split | undefined {
  const sorted = rows.toSorted((a, b) => item[a] - item[b]);
  const total = sum(valuesAt(sizes, sorted));
  let best: Split | undefined;
  let gap = total;
  let below = 0;
  for (let i = 0; i + 1 < sorted.length; i++) {
    below += sizes[sorted[i]];
    if (item[sorted[i]] === item[sorted[i + 1]] || Math.abs(2 * below - total) >= gap) continue;
    gap = Math.abs(2 * below - total);
    best = { cut: item[sorted[i]], sizes: [below, total - below] };
  }
  return best;
}
