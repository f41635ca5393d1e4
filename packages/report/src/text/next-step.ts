import { countOf, distinct, type Result } from "@areaframe/base";
import { declarationOf, estimatorsIn, hasClassRows, pixelCount, type ViewTable } from "../view/index.ts";

const report = "--out report.html saves a report";

/** The closing line of the text, given the tables that it shows. The summaries of frames and draws have their own. */
export function nextStep(result: Result, shown: readonly ViewTable[], isSaved: boolean): string {
  const { rows } = result;
  const { kind, next } = declarationOf(result);
  if (kind === "evaluate" && next) return `Next: ${next}${isSaved ? "" : ` ${report}.`}`;
  if (isSaved) return "";
  if (next) return `Next: ${next}`;
  // Only the demo knows the truth, and it saves its own report.
  if (kind !== "estimate" || rows.some((row) => "truth" in row)) return "";
  const seen = estimatorsIn(shown);
  const others = distinct(rows, (row) => row.estimator).filter(
    (name) => name !== pixelCount && !seen.has(name),
  );
  return others.length && !hasClassRows(result)
    ? `Next: ${report}, with charts and ${countOf(others.length, "other estimator")}.`
    : `Next: ${report} with charts, and --out rows.csv the rows.`;
}
