import type { CollapsedSample, VarianceGroup } from "./totals.ts";

/** The observed rows of one stratum, each as an index into `weights`. */
export interface ObservedStratum {
  rows: readonly number[];
  /** Whether its PSU was the only one, and so sure to be drawn. */
  isCertain: boolean;
}

export interface Collapsing extends CollapsedSample {
  /** The strata of each group that was collapsed. */
  collapsed: number[][];
  /** Each unit's weighted total of a variable. */
  totalsOf(values: ArrayLike<number>): Float64Array;
}

/** Two rows or more, in groups of equal weight. A row that is alone in its weight joins those of the next. */
function partsByWeight(rows: readonly number[], weights: ArrayLike<number>): number[][] {
  const parts: number[][] = [];
  const sorted = rows.toSorted((a, b) => weights[a] - weights[b]);
  sorted.forEach((row, i) => {
    const part = parts.at(-1);
    const staysOpen =
      part && (part.length < 2 || i === sorted.length - 1 || weights[row] === weights[sorted[i - 1]]);
    if (staysOpen) part.push(row);
    else parts.push([row]);
  });
  return parts;
}

/**
 * Lays a sample out for its variance. A stratum taken whole adds none. One whose only PSU was subsampled has that of
 * a sample of its segments, stratified by weight. The rest are collapsed as `group` says, by default in neighbouring pairs.
 */
export function collapse(
  strata: readonly ObservedStratum[],
  weights: ArrayLike<number>,
  group: (strata: number[]) => number[][] = pairUp,
): Collapsing {
  const units = strata.map(({ rows }) => rows);
  const groups: VarianceGroup[] = [];
  const uncertain: number[] = [];
  strata.forEach(({ rows, isCertain }, stratum) => {
    if (rows.every((row) => weights[row] === 1)) return;
    const sampled = isCertain ? rows.filter((row) => weights[row] !== 1) : [];
    if (sampled.length > 1) {
      units[stratum] = rows.filter((row) => weights[row] === 1);
      for (const part of partsByWeight(sampled, weights)) {
        const heaviest = part.reduce((most, row) => Math.max(most, weights[row]), 1);
        groups.push({ units: part.map((row) => units.push([row]) - 1), correction: 1 - 1 / heaviest });
      }
    } else uncertain.push(stratum);
  });
  const collapsed = group(uncertain);
  for (const members of collapsed) groups.push({ units: members, correction: 1 });
  return {
    groups,
    collapsed,
    n: strata.reduce((count, { rows }) => count + rows.length, 0),
    totalsOf(values) {
      const totals = new Float64Array(units.length);
      for (let unit = 0; unit < units.length; unit++) {
        for (const row of units[unit]) totals[unit] += weights[row] * values[row];
      }
      return totals;
    },
  };
}

/** Neighbouring pairs, the last three together if the number is odd. */
export function pairUp(units: readonly number[]): number[][] {
  const count = Math.max(Math.floor(units.length / 2), Math.min(1, units.length));
  return Array.from({ length: count }, (_, i) => units.slice(2 * i, i === count - 1 ? undefined : 2 * i + 2));
}
