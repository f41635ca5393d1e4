/** What every view asks of a result. */

import { isRegion, type Result, type Series } from "@areaframe/base";
import type { DerivedDetails } from "@areaframe/jobs/shared/derived/results";

export const wholeRegion = "Whole region";

/** The estimator of `acreage` and `estimate map-accuracy` that is only the mapped area. */
export const pixelCount = "pixel-count";

/** What tells a row's place: an area, a district (whose `area` is null) or the whole region (both null). */
export interface Placed {
  area: string | null;
  district?: string | null;
}

/** A row's place as tables and lists name it: "Adams", "District West" or "Whole region". */
export function placeLabel({ area, district }: Placed): string {
  if (area !== null) return area;
  if (district == null) return wholeRegion;
  return /^district\b|\bdistrict$/i.test(district) ? district : `District ${district}`;
}

/** How a table sets a place's row apart from those of areas. */
export function emphasisOf(place: Placed): "total" | "subtotal" | undefined {
  if (place.area !== null) return undefined;
  return isRegion(place) ? "total" : "subtotal";
}

/** Equal for the rows of one place, although a district may have an area's name. */
export function placeKey({ area, district }: Placed): string {
  return area !== null ? `area ${area}` : district == null ? "region" : `district ${district}`;
}

/** Sorts areas first, then districts, then the region. */
export function comparePlaces(a: Placed, b: Placed): number {
  const rank = (row: Placed): number => Number(row.area === null) + Number(isRegion(row));
  return rank(a) - rank(b);
}

/** The estimator to lead with for a variable. It is the result's, unless the variables differ in that. */
export function recommendedFor({ details }: Result, variable: unknown): string | undefined {
  const own = details.recommendedByVariable as Record<string, string> | undefined;
  return own?.[String(variable)] ?? details.recommended;
}

/** The estimators that these rows of one variable hold, the recommended one first. */
export function estimatorsOf(
  result: Result,
  rows: readonly { estimator: string; variable?: string }[],
): string[] {
  const recommended = recommendedFor(result, rows[0]?.variable);
  const names = [...new Set(rows.map(({ estimator }) => estimator))];
  return names.sort((a, b) => Number(b === recommended) - Number(a === recommended));
}

/** The confidence level as a heading has it: "95%". */
export function levelOf(result: Result): string {
  const { confidence = 0.95 } = result.details.options;
  return `${Number((Number(confidence) * 100).toFixed(4))}%`;
}

/** An estimator's name in a list of several, with a star if it is the recommended one. */
export function estimatorLabel(result: Result, estimator: string, variable?: string): string {
  return estimator === recommendedFor(result, variable) ? `${estimator} *` : estimator;
}

/** What `--derive` and `--dates` add to a result's details. */
export function derivationOf({ details }: Result): DerivedDetails {
  return details as DerivedDetails;
}

export function isDerived(result: Result, variable: string): boolean {
  return derivationOf(result).derived?.some((own) => own.variable === variable) ?? false;
}

/** What a variable's figures are: "wheat in hectares". A derived figure's unit is not known. */
export function measureOf(result: Result, variable: string): string {
  const { unit, options } = result.details;
  if (isDerived(result, variable)) return variable;
  if (unit) return unit === variable ? variable : `${variable} in ${unit}`;
  return `${options.statistic === "mean" ? "mean" : "total"} of ${variable}`;
}

/** What a series' figures are: "wheat in hectares", "change in wheat in hectares" or "yield of wheat". */
export function seriesLabel(result: Result, { variable, measure = "area", date, since }: Series): string {
  const amount = measureOf(result, variable);
  const subjects = {
    area: amount,
    change: `change in ${amount}`,
    gain: `gain in ${amount}`,
    loss: `loss in ${amount}`,
    yield: `yield of ${variable}`,
    production: `production of ${variable}`,
  };
  const when = date == null ? "" : since == null ? ` at ${date}` : ` from ${since} to ${date}`;
  return `${subjects[measure] ?? `${measure} of ${variable}`}${when}`;
}
