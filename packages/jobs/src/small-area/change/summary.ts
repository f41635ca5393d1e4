import { countOf, type EstimateRow, formatNumber, isRegion, printable } from "@areaframe/base";
import { describeInterval, mostCropsNamed } from "../../shared/wording.ts";
import type { EstimationOptions } from "../options.ts";

export const keepingNote =
  "Saved as JSON, this result holds each segment's report, for next year's --previous. That file is confidential.";

/**
 * The answer, then the region's change by the leading estimator and by the composite, and the overlap that they rest on.
 * A single crop's change is part of the answer.
 */
export function describeChange(
  answer: string,
  rows: EstimateRow[],
  lead: string,
  { matched, sampled }: { matched: number; sampled: number },
  { unit, confidence }: Pick<EstimationOptions, "unit" | "confidence">,
): string[] {
  const changes = rows.filter((row) => isRegion(row) && row.measure === "change" && row.estimate !== null);
  const isAlone = rows.every(({ variable }) => variable === rows[0].variable);
  const [own, composite] = [lead, "composite"].map((name) =>
    changes
      .filter(({ estimator }) => estimator === name)
      .slice(0, mostCropsNamed)
      .map(
        (row) =>
          `${(row.estimate as number) > 0 ? "+" : ""}${describeInterval(row, confidence, unit)}${isAlone ? "" : ` for ${printable(row.variable)}`}`,
      )
      .join(" and "),
  );
  const change = own ? `The change since the previous survey is ${own}.` : "";
  const overlap = `${formatNumber(matched)} of the ${countOf(sampled, "segment")} ${matched === 1 ? "was" : "were"} surveyed both times.`;
  return [
    ...(isAlone ? [`${answer} ${change}`.trim(), overlap] : [answer, `${change} ${overlap}`.trim()]),
    ...(composite
      ? [`By composite, which also draws on the earlier reports, the change is ${composite}.`]
      : []),
  ];
}
