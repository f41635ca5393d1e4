import { countOf, formatNumber, formatPercent, printable } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { ha } from "../land/table.ts";
import type { Amounts } from "./count-pieces.ts";
import type { Measure } from "./measures.ts";

function shown(measures: readonly Measure[], { measured, hectares, unseen }: Amounts): string {
  const phrases = measures.slice(0, 4).map(({ name, classes }, j) => {
    const total = sum(measured[j]);
    if (!classes) return `a mean of ${formatNumber(total / (sum(hectares) - sum(unseen)))}`;
    return `${ha(total)} (${formatPercent(total / sum(hectares))}) of ${/^-?\d+$/.test(name) ? "class " : ""}${printable(name)}`;
  });
  return phrases.join("; ") + (measures.length > 4 ? ", and more" : "");
}

export function summarize(
  counts: { areas: number; strata: number; segmentSize: number },
  map: [Measure[], Amounts],
  truth?: [Measure[], Amounts],
): string[] {
  const { hectares } = map[1];
  const strata = counts.strata > 1 ? ` and ${countOf(counts.strata, "stratum", "strata")}` : "";
  const [least, most] = [Math.min, Math.max].map((pick) => hectares.reduce((a, b) => pick(a, b)));
  const sizes =
    ha(least) === ha(most)
      ? `Each has ${ha(most)}.`
      : `A square has ${ha(counts.segmentSize)}. Cut and joined at the borders, the segments have ${formatNumber(least, 3)} to ${ha(most)}.`;
  return [
    `The frame has ${countOf(hectares.length, "segment")}, on ${ha(sum(hectares))} in ${countOf(counts.areas, "area")}${strata}.`,
    sizes,
    `The map shows ${shown(...map)}.`,
    ...(truth ? [`The truth is ${shown(...truth)}.`] : []),
    "Saved with --out frame.csv, the segments serve evaluate, draw and estimate. As frame.geojson they keep their polygons, for a field crew and for acreage.",
  ];
}
