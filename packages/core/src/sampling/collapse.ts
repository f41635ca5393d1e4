import { compareLabels } from "@areaframe/base";

/** The strata of a design: the name of each, its units, and how many of them are sampled. */
export interface SampledStrata {
  names: readonly string[];
  sizes: ArrayLike<number>;
  sampleSizes: ArrayLike<number>;
}

/** The strata whose variance cannot be estimated: they have one sampled unit, and are not taken whole. */
export function loneStrata({ names, sizes, sampleSizes }: SampledStrata): number[] {
  return names.flatMap((_, stratum) => (sampleSizes[stratum] === 1 && sizes[stratum] > 1 ? stratum : []));
}

/**
 * Puts every stratum in a group, so that none with one sampled unit is left alone (Cochran 1977).
 * In the order of their names, such a stratum joins the next, or the one before if it is the last; so the groups
 * depend on neither the values nor the order of the rows. Strata taken whole or not sampled at all stay apart,
 * and a lone stratum that has no other partner stays alone.
 */
export function collapseLoneStrata({ names, sizes, sampleSizes }: SampledStrata): number[][] {
  const ordered = names.map((_, stratum) => stratum).sort((a, b) => compareLabels(names[a], names[b]));
  const isLone = (group?: number[]): boolean => group?.length === 1 && sampleSizes[group[0]] === 1;
  const groups: number[][] = [];
  const apart: number[][] = [];
  for (const stratum of ordered) {
    if (sampleSizes[stratum] === 0 || sampleSizes[stratum] >= sizes[stratum]) apart.push([stratum]);
    else if (isLone(groups.at(-1))) groups[groups.length - 1].push(stratum);
    else groups.push([stratum]);
  }
  if (groups.length > 1 && isLone(groups.at(-1))) {
    const [last] = groups.pop() as number[];
    groups[groups.length - 1].push(last);
  }
  return [...groups, ...apart];
}
