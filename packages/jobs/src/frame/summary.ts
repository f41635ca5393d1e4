import { countOf, formatNumber, formatPercent, printable } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { ha, unitsPerHectare } from "../land/table.ts";
import type { Amounts } from "./count-pieces.ts";
import type { Measure } from "./measures.ts";
import type { FrameOptions } from "./options.ts";

function shown(
  measures: readonly Measure[],
  { measured, hectares, unseen }: Amounts,
  inUnit: (hectares: number) => string,
): string {
  const phrases = measures.slice(0, 4).map(({ name, classes }, j) => {
    const total = sum(measured[j]);
    if (!classes) return `a mean of ${formatNumber(total / (sum(hectares) - sum(unseen)))}`;
    return `${inUnit(total)} (${formatPercent(total / sum(hectares))}) of ${/^-?\d+$/.test(name) ? "class " : ""}${printable(name)}`;
  });
  return phrases.join("; ") + (measures.length > 4 ? ", and more" : "");
}

export function summarize(
  counts: { areas: number; strata: number; segmentSize: number; unit: FrameOptions["unit"] },
  map: [Measure[], Amounts],
  truth?: [Measure[], Amounts],
): string[] {
  const { hectares } = map[1];
  const scale = unitsPerHectare[counts.unit];
  const inUnit =
    counts.unit === "acres" ? (amount: number): string => `${formatNumber(amount * scale, 3)} acres` : ha;
  const strata = counts.strata > 1 ? ` and ${countOf(counts.strata, "stratum", "strata")}` : "";
  const [least, most] = [Math.min, Math.max].map((pick) => hectares.reduce((a, b) => pick(a, b)));
  const sizes =
    inUnit(least) === inUnit(most)
      ? `Each has ${inUnit(most)}.`
      : `A square has ${inUnit(counts.segmentSize)}. Cut and joined at the borders, the segments have ${formatNumber(least * scale, 3)} to ${inUnit(most)}.`;
  return [
    `The frame has ${countOf(hectares.length, "segment")}, on ${inUnit(sum(hectares))} in ${countOf(counts.areas, "area")}${strata}.`,
    sizes,
    `The map shows ${shown(...map, inUnit)}.`,
    ...(truth ? [`The truth is ${shown(...truth, inUnit)}.`] : []),
    "Once saved with --out frame.csv, the segments serve evaluate, draw and estimate. As frame.geojson they keep their polygons, for a field crew and for acreage.",
  ];
}
