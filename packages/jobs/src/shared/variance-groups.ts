import { AreaframeError, countOf, listOf, type Warn } from "@areaframe/base";
import { collapseLoneStrata, loneStrata, type SampledStrata } from "@areaframe/core/sampling";
import { sum } from "@areaframe/core/statistics";
import { strataNamed } from "./strata.ts";

/**
 * The groups of strata within which variances are estimated: each stratum alone, unless one has a single sampled
 * unit and is not taken whole. That is an error, or with `--collapse-strata` a warning that names the groups.
 */
export function varianceGroups(
  strata: SampledStrata & { file: string },
  collapse: boolean,
  warn: Warn,
): number[][] {
  const { file, names, sampleSizes } = strata;
  const lone = loneStrata(strata).map((stratum) => names[stratum]);
  if (lone.length === 0) return names.map((_, stratum) => [stratum]);
  const groups = collapseLoneStrata(strata);
  const joined = groups.filter((group) => group.length > 1);
  if (!collapse || joined.length === 0) {
    const each = lone.length === 1 ? "has" : "each have";
    const remedy = joined.length
      ? "Sample another, or join such strata to their neighbours with --collapse-strata."
      : "Sample another: there is no partly sampled stratum for --collapse-strata to join it to.";
    const message = `${file}: ${strataNamed(lone)} ${each} one sampled unit, which gives no variance. ${remedy}`;
    throw new AreaframeError("input", message, { file, value: lone[0] });
  }
  const shown = joined.slice(0, 10).map((group) => {
    const units = countOf(sum(group.map((stratum) => sampleSizes[stratum])), "sampled unit");
    return `${listOf(group.map((stratum) => names[stratum]))} (${units})`;
  });
  const more =
    joined.length > shown.length ? `; and ${countOf(joined.length - shown.length, "more group")}` : "";
  warn(
    "collapsed-strata",
    `Strata with one sampled unit were joined to a neighbour: ${shown.join("; ")}${more}.`,
  );
  return groups;
}

/** For a draw: warns of the strata whose sample will give no variance. */
export function warnOfLoneStrata(strata: SampledStrata, warn: Warn): void {
  const lone = loneStrata(strata).map((stratum) => strata.names[stratum]);
  if (lone.length === 0) return;
  const remedy = "Raise --n, or estimate with --collapse-strata.";
  warn("lone-strata", `One unit gives no variance, and only one is drawn in ${strataNamed(lone)}. ${remedy}`);
}
