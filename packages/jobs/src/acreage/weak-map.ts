/** A map that says little about the reports, most often because the wrong classes were named. */

import { formatFixed, isUnmapped, quote, type Warn } from "@areaframe/base";
import { clearlyBestPredictor, correlation } from "@areaframe/core/diagnostics";
import type { LandMap } from "../land/map.ts";
import { sumByClass } from "../land/table.ts";
import type { NamedValues } from "../small-area/survey.ts";
import type { LandCounts } from "./land.ts";
import type { Reports } from "./read-sample.ts";

/** Below this r², the map explains very little. */
const weakFit = 0.2;

/** For each class, its hectares in each reported segment that has any. */
function hectaresByClass(counts: LandCounts, reports: Reports): Map<string, Map<number, number>> {
  const { segments } = counts.tables;
  const placeOf = new Map(Array.from(reports.segments, (segment, i) => [segment, i]));
  const by = { groups: segments.zones[0].map((segment) => placeOf.get(segment) ?? -1), count: placeOf.size };
  return sumByClass(segments, { by, where: (name) => !isUnmapped(name) });
}

/** Warns if `mapped` explains very little of a variable, or falls as it rises. Says whether a better class was named. */
export function warnOfWeakMap(
  { name, values }: NamedValues,
  mapped: Float64Array,
  { counts, reports, map: { legend } }: { counts: LandCounts; reports: Reports; map: LandMap },
  warn: Warn,
): boolean {
  if (values.every((value) => value === values[0])) return false;
  const rise = correlation(mapped, values);
  const fit = rise ** 2;
  const isContinuous = counts.tables.cells.values !== undefined;
  if (fit >= weakFit && (rise > 0 || isContinuous)) return false;
  const problem =
    fit < weakFit
      ? `The map explains very little of ${quote(name)} (r² ${formatFixed(fit, 2)}).`
      : `The more of --classes the map shows in a segment, the less of ${quote(name)} is reported.`;
  const best = isContinuous ? undefined : clearlyBestPredictor(values, hectaresByClass(counts, reports));
  const label = best && legend.has(best.name) ? `, ${quote(legend.get(best.name))},` : "";
  const remedy = best
    ? `Class ${best.name}${label} fits the reports best (r² ${formatFixed(best.rSquared, 2)}). Check --classes.`
    : `Check ${isContinuous ? "--band" : "--classes"}, the map's year, and that each report is that of its segment.`;
  warn("weak-map", `${problem} ${remedy}`);
  return best !== undefined;
}
