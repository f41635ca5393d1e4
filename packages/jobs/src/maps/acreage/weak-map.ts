/** A map that says little about the reports, most often because the wrong classes were named. */
import { formatFixed, isUnmapped, quote, type Warn } from "@areaframe/base";
import { mean, sampleCovariance, sampleVariance } from "@areaframe/core/statistics";
import type { NamedValues } from "../../designs/small-area/survey.ts";
import type { ZoneCounts } from "../count/count-zones.ts";
import type { Reports } from "./reports.ts";

/** Below this r², the map explains very little. */
const weakFit = 0.2;
/** A class clearly fits best if it has this r², this lead over the next, and an F that chance hardly gives. */
const clear = { fit: 0.5, lead: 0.2, statistic: 16 };

/** For each class, its hectares in each reported segment that has any. */
function hectaresByClass(counts: ZoneCounts, reports: Reports): Map<string, Map<number, number>> {
  const { zones, starts, classes, hectares } = counts.crossings[1];
  const placeOf = new Map(Array.from(reports.segments, (segment, i) => [segment, i]));
  const found = new Map<string, Map<number, number>>();
  zones[0].forEach((segment, cell) => {
    const i = placeOf.get(segment);
    if (i === undefined) return;
    for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) {
      const name = counts.classes[classes[entry]];
      if (isUnmapped(name)) continue;
      const own = found.get(name) ?? new Map<number, number>();
      found.set(name, own.set(i, (own.get(i) ?? 0) + hectares[entry]));
    }
  });
  return found;
}

/** The class that rises with the reports clearly better than any other, with its r². */
function bestClass(
  y: Float64Array,
  counts: ZoneCounts,
  reports: Reports,
): { name: string; fit: number } | undefined {
  const [centre, spread] = [mean(y), sampleVariance(y) * (y.length - 1)];
  const fits = Array.from(hectaresByClass(counts, reports), ([name, amounts]) => {
    let [total, squares, products] = [0, 0, 0];
    for (const [i, amount] of amounts) {
      total += amount;
      squares += amount * amount;
      products += amount * (y[i] - centre);
    }
    const ownSpread = squares - total ** 2 / y.length;
    const rises = products > 0 && ownSpread > 1e-9 * squares;
    return { name, fit: rises ? products ** 2 / (ownSpread * spread) : 0 };
  });
  const [best, next] = fits.sort((a, b) => b.fit - a.fit);
  if (!best || best.fit < Math.max(clear.fit, (next?.fit ?? 0) + clear.lead)) return undefined;
  return y.length > 4 && best.fit * (y.length - 2) > clear.statistic * (1 - best.fit) ? best : undefined;
}

/** Warns if `mapped` explains very little of a variable, or falls as it rises. Says whether a better class was named. */
export function warnOfWeakMap(
  { name, values }: NamedValues,
  mapped: Float64Array,
  { counts, reports, classNames }: { counts: ZoneCounts; reports: Reports; classNames: Map<string, string> },
  warn: Warn,
): boolean {
  if (values.every((value) => value === values[0])) return false;
  const covariance = sampleCovariance(mapped, values);
  const fit = covariance ** 2 / (sampleVariance(mapped) * sampleVariance(values)) || 0;
  if (fit >= weakFit && covariance > 0) return false;
  const problem =
    fit < weakFit
      ? `The map explains very little of ${quote(name)} (r² ${formatFixed(fit, 2)}).`
      : `The more of --classes the map shows in a segment, the less of ${quote(name)} is reported.`;
  const best = bestClass(values, counts, reports);
  const label = best && classNames.has(best.name) ? `, ${quote(classNames.get(best.name))},` : "";
  const remedy = best
    ? `Class ${best.name}${label} fits the reports best (r² ${formatFixed(best.fit, 2)}). Check --classes.`
    : "Check --classes, the map's year, and that each report is that of its segment.";
  warn("weak-map", `${problem} ${remedy}`);
  return best !== undefined;
}
