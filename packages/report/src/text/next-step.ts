import { countOf, distinct, type Result } from "@areaframe/base";
import { estimatorsIn, hasClassRows, kindOf, pixelCount, type ViewTable } from "../view/index.ts";

const report = "--out report.html saves a report";

/** The closing line of the text, given the tables that it shows. The summaries of frames and draws have their own. */
export function nextStep(result: Result, shown: readonly ViewTable[], isSaved: boolean): string {
  const { job, rows } = result;
  const kind = kindOf(result);
  if (kind === "evaluate") {
    const design = job === "evaluate small-area" ? "stratified" : job.split(" ")[1];
    return `Next: draw ${design} takes the sample.${isSaved ? "" : ` ${report}.`}`;
  }
  if (isSaved) return "";
  if (job === "count") return "Next: --out counts.csv saves the rows, which estimate takes as its --frame.";
  if (job === "average") return `Next: --out means.csv saves the rows, and ${report}.`;
  // Only the demo knows the truth, and it saves its own report.
  if (kind === "draw" || rows.some((row) => "truth" in row)) return "";
  const seen = estimatorsIn(shown);
  const others = distinct(rows, (row) => row.estimator).filter(
    (name) => name !== pixelCount && !seen.has(name),
  );
  return others.length && !hasClassRows(result)
    ? `Next: ${report}, with charts and ${countOf(others.length, "other estimator")}.`
    : `Next: ${report} with charts, and --out rows.csv the rows.`;
}
