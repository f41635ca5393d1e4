/** What a published result says beside its rows. Only what is listed here is kept, so that nothing added later can leak. */
import type { Warning } from "@areaframe/base";
import type { AcreageDetails } from "../results.ts";

/** With a model's coefficients, the map would give any area's estimate. */
export function publishedDetails(details: AcreageDetails): AcreageDetails {
  const { strata, degreesOfFreedom, unit, classes, raster, unseenInSegments, outlines, change } = details;
  const variables = details.variables.map((own) => ({
    variable: own.variable,
    recommended: own.recommended,
    fit: null,
    hierarchical: null,
    rSquared: own.rSquared,
    gain: own.gain,
    scatter: { auxiliary: own.scatter.auxiliary, points: [], n: own.scatter.n, line: null },
    classes: own.classes,
  }));
  return {
    variables,
    strata,
    degreesOfFreedom,
    unit,
    classes,
    raster,
    unseenInSegments,
    outlines,
    ...(change && { change }),
  };
}

/** Warnings that speak only of the map, the design or the region. */
const harmless = new Set([
  "benchmark-far",
  "benchmark-taken-as-exact",
  "class-absent",
  "design-assumed",
  "few-cuts",
  "frame-not-given",
  "little-overlap",
  "long-tails",
  "mostly-unseen",
  "outside-frame",
  "outside-strata",
  "partly-unseen",
  "reports-far-from-map",
  "sample-not-from-frame",
  "shared-classes",
  "sizes-vary",
  "variables-differ",
  "weak-map",
]);

export function publishedWarning(warning: Warning): Warning {
  if (harmless.has(warning.code)) return warning;
  const message = `The text of this warning, "${warning.code}", is withheld, as it may tell of a report or a suppressed figure. Read it before you publish: run again without --suppress-cv and --suppress-n.`;
  return { code: warning.code, message };
}
