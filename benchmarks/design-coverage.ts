/** How often a design's intervals hold, by its own `evaluate`. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type EvaluateRow, formatFixed, formatPercent } from "@areaframe/base";
import { findJob, type Job, runJob } from "@areaframe/jobs";
import { type IntervalFigures, widthOverNeeded } from "../packages/core/src/simulation/testing/intervals.ts";
import { type Finding, root } from "./harness.ts";

/** A file of the outside data, if that is present. */
export function outsideFile(path: string): { name: string; bytes: Uint8Array } | undefined {
  const whole = join(root, "../shared", path);
  return existsSync(whole) ? { name: path, bytes: readFileSync(whole) } : undefined;
}

/** The header and then the lines of an outside CSV file that has no comma within a cell, if that is present. */
export function outsideCells(path: string): string[][] | undefined {
  const file = outsideFile(path);
  const text = file && new TextDecoder().decode(file.bytes).replaceAll('"', "").trim();
  return text?.split(/\r?\n/).map((line) => line.split(","));
}

/** The segments of the Illinois map, in the order of the file, each with its `position` and its county's number. */
export function illinoisSegments(): Record<string, number>[] | undefined {
  const [header, ...lines] = outsideCells("cases/surveys/population.csv") ?? [];
  if (!header) return undefined;
  const counties = [...new Set(lines.map(([county]) => county))];
  return lines.map((cells, position) => ({
    ...Object.fromEntries(header.slice(1).map((name, j) => [name, Number(cells[j + 1])])),
    county: counties.indexOf(cells[0]),
    position,
  }));
}

/** "1.3× the width needed", from `widthOverNeeded`. */
export function describeWidth(ratio: number): string {
  return `${formatFixed(ratio, 1)}× the width needed`;
}

export function describeIntervals({ coverage, low, areas, worst, width }: IntervalFigures): string {
  return `${formatPercent(coverage, 1)}, ${low} of ${areas} low, ${formatPercent(worst, 0)} in the worst, ${describeWidth(width)}`;
}

/** A line for each of the estimators, with the textbook interval's coverage beside it. */
export async function* coverages(
  design: string,
  population: string,
  estimators: string[],
  options: Record<string, unknown>,
): AsyncGenerator<Finding> {
  const rowsBy = async (interval: string): Promise<EvaluateRow[]> =>
    (await runJob(findJob(`evaluate ${design}`) as Job, { replicates: 1000, ...options, interval }))
      .rows as EvaluateRow[];
  const [robust, textbook] = [await rowsBy("robust"), await rowsBy("textbook")];
  for (const [i, { estimator, coverage, bias, truth, width, mse }] of robust.entries()) {
    if (!estimators.includes(estimator)) continue;
    const relativeBias = (bias ?? Number.NaN) / truth;
    const widening = ((width ?? Number.NaN) / (textbook[i].width ?? Number.NaN)).toFixed(2);
    yield {
      name: `${design}, ${population}, ${estimator}`,
      figure: `${formatPercent(coverage, 0)}, ${describeWidth(widthOverNeeded([{ width, mse }]))} (textbook ${formatPercent(textbook[i].coverage, 0)}, ${widening}× its width), bias ${formatPercent(relativeBias)}`,
      target: "90%, bias under 1%",
      met: (coverage ?? 0) >= 0.9 && Math.abs(relativeBias) < 0.01,
    };
  }
}
