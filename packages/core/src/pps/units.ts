import { compareLabels } from "@areaframe/base";
import { apportion } from "../sampling/index.ts";
import { sum, valuesAt } from "../statistics/index.ts";

/** A primary sampling unit: some rows of the frame, and P_i, the sum of their sizes. */
export interface Psu {
  name: string;
  rows: number[];
  size: number;
}

export interface PsuStratum {
  name: string;
  psus: Psu[];
}

export function sizeOf(psus: readonly Psu[]): number {
  return sum(psus.map(({ size }) => size));
}

/** The order in which strata are drawn, and paired for the variance. */
export function inOrderOfName<Named extends { name: string }>(strata: readonly Named[]): Named[] {
  return strata.toSorted((a, b) => compareLabels(a.name, b.name));
}

/**
 * Joins each PSU under a minimum size to those after it, until they reach that size; what is left at the end joins
 * the PSU before. Boyd joined townships of under 100 farms to an adjacent one: here the frame's order says which.
 */
export function mergeSmallPsus(psus: readonly Psu[], minimum: number): Psu[] {
  const groups: Psu[][] = [];
  let size = minimum;
  for (const psu of psus) {
    if (size >= minimum) {
      groups.push([]);
      size = 0;
    }
    groups[groups.length - 1].push(psu);
    size += psu.size;
  }
  if (size < minimum && groups.length > 1) groups.push(groups.splice(-2).flat());
  return groups.map((group) => ({
    name: group.map(({ name }) => name).join("+"),
    rows: group.flatMap(({ rows }) => rows),
    size: sizeOf(group),
  }));
}

/**
 * Forms `count` strata, as Boyd did: the PSUs of each major stratum are sorted on an item and cut into runs of about
 * equal size. Major strata share the count in proportion to their size, with at least one each and at most one a PSU.
 * The item is read as a rate, so a PSU's value is the mean of its rows' values, weighted by their sizes.
 */
export function formStrata(
  majors: readonly PsuStratum[],
  count: number,
  item: Float64Array,
  sizes: Float64Array,
): PsuStratum[] {
  const counts = apportion(
    count,
    majors.map(({ psus }) => sizeOf(psus)),
    majors.map(({ psus }) => psus.length),
  );
  const formed = majors.flatMap((major, index) => {
    const ranked = major.psus.map((psu) => ({ psu, value: weightedMean(item, sizes, psu) }));
    const sorted = ranked.sort((a, b) => a.value - b.value).map(({ psu }) => psu);
    return cutEvenly(sorted, counts[index]).map((psus, i) => ({ name: `${major.name}-${i + 1}`, psus }));
  });
  return inOrderOfName(formed);
}

/** Summed about the first row, so that a value which all the rows share comes out exactly, and ties stay ties. */
function weightedMean(item: Float64Array, sizes: Float64Array, { rows, size }: Psu): number {
  const first = item[rows[0]];
  return first + sum(valuesAt(item, rows).map((value, i) => (value - first) * sizes[rows[i]])) / size;
}

/** Each run ends where its size is nearest an equal share of what is left, leaving a PSU for each run to come. */
function cutEvenly(psus: readonly Psu[], count: number): Psu[][] {
  const runs: Psu[][] = [];
  let left = sizeOf(psus);
  let end = 0;
  for (let toCome = count - 1; toCome > 0; toCome--) {
    const start = end;
    let size = psus[end++].size;
    while (end < psus.length - toCome && size + psus[end].size / 2 < left / (toCome + 1))
      size += psus[end++].size;
    runs.push(psus.slice(start, end));
    left -= size;
  }
  return [...runs, psus.slice(end)];
}
