import { type EstimateRow, isRegion, listOf, type Warn } from "@areaframe/base";

export const derivedFlags: Record<string, string> = {
  "zero-denominator": "The figure divides by an estimate of zero, so it has no value.",
  "unbounded-ratio": "The denominator cannot be told from zero, so the interval lacks one limit or both.",
};

/** Warns of the whole region's figures that have no value, or no limit. */
export function warnOfDerivedRows(rows: readonly EstimateRow[], warn: Warn): void {
  const having = (flag: string): string[] => [
    ...new Set(
      rows.filter((row) => isRegion(row) && row.flags.includes(flag)).map(({ variable }) => variable),
    ),
  ];
  const [empty, open] = [having("zero-denominator"), having("unbounded-ratio")];
  if (empty.length)
    warn(
      "zero-denominator",
      `There is no value for ${listOf(empty)}, whose denominator is estimated as zero. Report its two parts, or sample more.`,
    );
  if (open.length)
    warn(
      "unbounded-ratio",
      `The sample cannot tell the denominator of ${listOf(open)} from zero, so the ratio may be of any size, whatever its standard error. Report its two parts, or sample more.`,
    );
}
