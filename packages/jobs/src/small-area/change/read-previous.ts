/** Last year's result, and the checks that it measured what this year's does. */
import {
  AreaframeError,
  aboutAreas,
  type EstimateRow,
  estimateRows,
  flagOf,
  listOf,
  quote,
  type Warn,
} from "@areaframe/base";
import type { JobContext } from "../../framework/context.ts";
import { readSavedResult } from "../../framework/result-input.ts";
import { type KeptReports, type KeptVariable, keptReportsSchema } from "./kept-reports.ts";

export interface Previous {
  file: string;
  /** Those of that year's own areas, and none of change. */
  rows: EstimateRow[];
  reports: KeptReports;
}

/** `areas` are those that the problem quotes. */
export function refusal(
  { file }: Pick<Previous, "file">,
  problem: string,
  areas: string[] = [],
): AreaframeError {
  return aboutAreas(areas, new AreaframeError("input", `${file} ${problem}`, { file, option: "previous" }));
}

/** The options that decide what a figure means, with what each stands for where a job lacks it. */
const meanings = { unit: undefined, statistic: "total", drawn: undefined };

export async function readPrevious(context: JobContext): Promise<Previous> {
  const { name: file, result } = await readSavedResult(context, "previous", estimateRows);
  const { reports, options } = result.details;
  if (reports === undefined)
    throw refusal(
      { file },
      "does not hold its segments' reports. Run that year's estimate again with --keep-reports, and save it as JSON.",
    );
  const kept = keptReportsSchema.safeParse(reports);
  if (!kept.success) {
    const where = ["details", "reports", ...kept.error.issues[0].path].join(".");
    throw refusal({ file }, `is damaged at ${where}. Give the file as it was saved.`);
  }
  for (const [option, usual] of Object.entries(meanings)) {
    const [before, after] = [options[option] ?? usual, context.option(option) ?? usual];
    if (before === after) continue;
    const [then, now] = [before, after].map((value) =>
      value === undefined ? `no ${flagOf(option)}` : `${flagOf(option)} ${quote(value)}`,
    );
    throw refusal(
      { file },
      `was made with ${then}, and this year has ${now}. Estimate both years alike, with the same command.`,
    );
  }
  const rows = (result.rows as EstimateRow[]).filter(({ measure = "area" }) => measure === "area");
  return { file, rows, reports: kept.data };
}

/** Last year's variable for each of this year's that has one: that of its name, or else the only one of each year. */
export function pairVariables(names: string[], previous: Previous, warn: Warn): Map<string, KeptVariable> {
  const { file, reports } = previous;
  const known = reports.variables.map(({ variable }) => variable);
  const pairs = new Map(
    reports.variables.filter(({ variable }) => names.includes(variable)).map((own) => [own.variable, own]),
  );
  if (pairs.size === 0 && names.length === 1 && known.length === 1) {
    warn(
      "variables-differ",
      `${file} has ${quote(known[0])} where this year has ${quote(names[0])}. They were taken for the same thing.`,
    );
    return new Map([[names[0], reports.variables[0]]]);
  }
  const remedy = `It has ${listOf(known)}. Give each crop the same name in both years.`;
  if (pairs.size === 0) throw refusal(previous, `has none of ${listOf(names)}. ${remedy}`);
  const lacking = names.filter((name) => !pairs.has(name));
  if (lacking.length)
    warn("variables-differ", `${file} lacks ${listOf(lacking)}, for which no change is given. ${remedy}`);
  return pairs;
}
