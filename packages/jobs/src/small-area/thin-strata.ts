import { AreaframeError, quote, type Warn } from "@areaframe/base";
import { type Frame, unsampledCount } from "@areaframe/core/small-area";
import { strataNamed } from "../shared/strata.ts";
import { varianceGroups } from "../shared/variance-groups.ts";

export interface StrataSampled {
  /** The sample's name, for messages. */
  file: string;
  names: string[];
  sampleSizes: ArrayLike<number>;
}

/**
 * For each stratum, the one from which it borrows: itself, unless it has one sampled segment or none.
 * That is an error without `collapse`. One segment joins its neighbour by name, as in every design;
 * a stratum with none takes the sampled stratum that is most like it on the map.
 */
export function lendersOf(frame: Frame, strata: StrataSampled, collapse: boolean, warn: Warn): Int32Array {
  const { file, names, sampleSizes } = strata;
  const lender = Int32Array.from(names.keys());
  const empty = [...names.keys()].filter((h) => sampleSizes[h] === 0);
  if (empty.length && !collapse) {
    const problem = `has no segment in ${strataNamed(empty.map((h) => names[h]))}, so nothing is known of the ground there`;
    const remedy =
      "Leave that land out of the frame, or let --collapse-strata borrow another stratum's line.";
    throw new AreaframeError("input", `${file} ${problem}. ${remedy}`, { file, value: names[empty[0]] });
  }
  const sizes = frame.stratumSize.map((size, h) => sampleSizes[h] + unsampledCount(size, sampleSizes[h]));
  for (const group of varianceGroups({ ...strata, sizes }, collapse, warn)) {
    const leader = group.reduce((most, h) => (sampleSizes[h] > sampleSizes[most] ? h : most));
    for (const h of group) lender[h] = leader;
  }
  const leaders = [...names.keys()].filter((h) => sampleSizes[h] > 0 && lender[h] === h);
  for (const h of empty) {
    const gap = (other: number): number => Math.abs(frame.stratumMeans[0][other] - frame.stratumMeans[0][h]);
    lender[h] = leaders.reduce((nearest, other) => (gap(other) < gap(nearest) ? other : nearest));
    warn(
      "stratum-unsampled",
      `Stratum ${quote(names[h])} has no sampled segment. The fitted estimators use the line of stratum ${quote(names[lender[h]])}, the nearest on the map, and their errors do not allow for that.`,
    );
  }
  return lender;
}
