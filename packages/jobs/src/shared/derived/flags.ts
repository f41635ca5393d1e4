import { distinct, type EstimateRow, isRegion, listOf, type Warn } from "@areaframe/base";

export const derivedFlags: Record<string, string> = {
  "unbounded-ratio":
    "The denominator is zero or cannot be told from it, so the figure has no value, or its interval lacks a limit.",
};

/** Warns of the whole region's figures that have no value, or no limit. */
export function warnOfDerivedRows(rows: readonly EstimateRow[], warn: Warn): void {
  const ratios = rows.filter((row) => isRegion(row) && row.flags.includes("unbounded-ratio"));
  const [empty, open] = [true, false].map((isEmpty) =>
    distinct(
      ratios.filter(({ estimate }) => (estimate === null) === isEmpty),
      ({ variable }) => variable,
    ),
  );
  if (empty.length)
    warn(
      "unbounded-ratio",
      `There is no value for ${listOf(empty)}, whose denominator is estimated as zero. Report its two parts, or sample more.`,
    );
  if (open.length)
    warn(
      "unbounded-ratio",
      `The sample cannot tell the denominator of ${listOf(open)} from zero, so the ratio may be of any size, whatever its standard error. Report its two parts, or sample more.`,
    );
}
