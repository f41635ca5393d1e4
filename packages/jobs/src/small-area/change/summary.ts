import { countOf, type EstimateRow, formatNumber, isRegion, printable } from "@areaframe/base";
import { describeInterval } from "../../shared/wording.ts";
import type { EstimationOptions } from "../options.ts";

const mostCropsNamed = 4;

export const keepingNote =
  "Saved as JSON, this result holds each segment's report, for next year's --previous. That file is confidential.";

/** The region's change by the leading estimator and by the composite, and the overlap that they rest on. */
export function describeChange(
  rows: EstimateRow[],
  lead: string,
  { matched, sampled }: { matched: number; sampled: number },
  { unit, confidence }: Pick<EstimationOptions, "unit" | "confidence">,
): string[] {
  const [own, composite] = [lead, "composite"].map((name) =>
    rows
      .filter(
        (row) => isRegion(row) && row.measure === "change" && row.estimator === name && row.estimate !== null,
      )
      .slice(0, mostCropsNamed)
      .map(
        (row) =>
          `${(row.estimate as number) > 0 ? "+" : ""}${describeInterval(row, confidence, unit)} for ${printable(row.variable)}`,
      )
      .join(" and "),
  );
  const overlap = `${formatNumber(matched)} of the ${countOf(sampled, "segment")} ${matched === 1 ? "was" : "were"} surveyed both times.`;
  return [
    own ? `The change since the previous survey is ${own}. ${overlap}` : overlap,
    ...(composite
      ? [`By composite, which also draws on the earlier reports, the change is ${composite}.`]
      : []),
  ];
}
