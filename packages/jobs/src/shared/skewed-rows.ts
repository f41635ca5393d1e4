/** The rows and warnings of the designs whose intervals allow for skew. */
import { type EstimateRow, listOf, type Warn } from "@areaframe/base";
import { type IntervalKind, isSkewed, type ShapedEstimate, withRobustLimits } from "@areaframe/core/skew";
import { estimateRow, type RowSettings } from "@areaframe/core/statistics";

export const skewFlags = {
  "skewed-sample":
    "A few large values carry the error. A sample may miss larger ones, so the interval can hold less often than it says.",
};

/** `estimateRow`, with the interval that was asked for. The textbook's is never cut at zero, nor given to `widen`. */
export function skewedRow(
  answer: ShapedEstimate & { estimator: string },
  settings: RowSettings,
  interval: IntervalKind,
  widen = (robust: typeof answer): typeof answer => robust,
): EstimateRow {
  const row =
    interval === "robust"
      ? estimateRow(widen(withRobustLimits(answer, settings.critical)), settings)
      : estimateRow(answer, { ...settings, isAmount: false });
  if (row.lower !== null && isSkewed(answer) && !row.flags.includes("skewed-sample"))
    row.flags.push("skewed-sample");
  return row;
}

export function warnOfSkew(
  variables: string[],
  { design, interval }: { design: string; interval: IntervalKind },
  warn: Warn,
): void {
  if (variables.length === 0) return;
  const allowance = interval === "robust" ? "allows for the skew that was seen, but" : "ignores that, and";
  warn(
    "skewed-sample",
    `A few large values carry the error of ${listOf(variables)}. The interval ${allowance} can hold less often than it says. ` +
      `evaluate ${design} shows how often, on a population like yours.`,
  );
}

/** Warns of what undermines the recommended estimator's rows. `plain` is the estimator that needs no auxiliary. */
export function warnOfLeadingRows(
  rows: readonly EstimateRow[],
  { lead, plain, design, interval }: { lead: string; plain: string; design: string; interval: IntervalKind },
  warn: Warn,
): void {
  const flagged = (flag: string): string[] =>
    rows.filter((row) => row.estimator === lead && row.flags.includes(flag)).map(({ variable }) => variable);
  warnOfSkew(flagged("skewed-sample"), { design, interval }, warn);
  const faults = { "no-coefficient": "cannot be computed", "denominator-changes-sign": "is unstable" };
  for (const [flag, fault] of Object.entries(faults)) {
    const variables = flagged(flag);
    if (variables.length)
      warn(
        flag,
        `${lead} ${fault} for ${listOf(variables)}, as --x is too patchy in this sample. Leave out --x to lead with ${plain}.`,
      );
  }
}

/** The lead stays: to choose by the sample's own errors would flatter them. */
export function warnOfPoorRatio(variables: string[], plain: string, warn: Warn): void {
  if (variables.length === 0) return;
  warn(
    "ratio-gains-nothing",
    `In this sample the ratio does worse than ${plain} for ${listOf(variables)}. It leads because --x was given: leave that out for an item that is not known to follow it.`,
  );
}
